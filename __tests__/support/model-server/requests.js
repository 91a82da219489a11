// What each service accepts. A request that the real one would refuse or misread throws.

const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/webp', 'image/heic', 'image/heif'];
const SCHEMA_KEYWORDS =
  `type properties required additionalProperties items prefixItems minItems maxItems enum
  minimum maximum anyOf oneOf format title description $ref $defs propertyOrdering`.split(/\s+/);

function must(condition, message, status = 400) {
  if (!condition) throw Object.assign(new Error(message), { status });
}

function onlyKeys(object, where, keys) {
  must(typeof object === 'object' && object !== null, `${where} must be an object`);
  for (const key of Object.keys(object)) must(keys.includes(key), `unexpected "${key}" in ${where}`);
}

function checkedText(text, where) {
  must(typeof text === 'string' && text !== '' && text.isWellFormed(), `${where} must be well-formed text`);
  return text;
}

function checkedImage(mimeType, data) {
  must(IMAGE_TYPES.includes(mimeType), `unsupported image type ${mimeType}`);
  must(/^[A-Za-z0-9+/]+=*$/.test(data ?? ''), 'an image must be base64');
  return { mimeType, data };
}

function checkSchema(schema, strict) {
  onlyKeys(schema, 'a schema', SCHEMA_KEYWORDS);
  must(schema.enum === undefined || schema.enum.length > 0, 'an enum must not be empty');
  must(JSON.stringify(schema.enum ?? []).length < 2000, 'the schema has too many states');
  const names = Object.keys(schema.properties ?? {});
  if (strict && schema.type === 'object') {
    must(schema.additionalProperties === false, 'strict mode needs additionalProperties: false');
    must(
      names.every((name) => schema.required?.includes(name)),
      'strict mode needs every property required',
    );
  }
  const children = [...Object.values(schema.properties ?? {}), ...(schema.anyOf ?? []), schema.items];
  for (const child of children) if (child) checkSchema(child, strict);
}

function readParts(content, where) {
  onlyKeys(content, where, ['role', 'parts']);
  must(content.parts?.length > 0, `${where} has no parts`);
  const [texts, images] = [[], []];
  for (const part of content.parts) {
    onlyKeys(part, 'a part', ['text', 'inlineData']);
    if (part.inlineData) images.push(checkedImage(part.inlineData.mimeType, part.inlineData.data));
    else texts.push(checkedText(part.text, 'a part'));
  }
  return { text: texts.join('\n'), images };
}

function readGenerate(model, body) {
  must(!/decision|embedding/.test(model), `${model} does not support generateContent`, 404);
  onlyKeys(body, 'the request', ['contents', 'systemInstruction', 'generationConfig', 'store']);
  must(body.store === false, 'store must be false, or the project may log the request');
  const config = body.generationConfig;
  onlyKeys(config, 'generationConfig', [
    'responseMimeType',
    'responseJsonSchema',
    'maxOutputTokens',
    'temperature',
  ]);
  must(config.responseMimeType === 'application/json', 'a schema needs responseMimeType application/json');
  checkSchema(config.responseJsonSchema, false);
  must(body.contents?.length === 1 && body.contents[0].role === 'user', 'expected one user turn');
  const { text: user, images } = readParts(body.contents[0], 'contents');
  const system = body.systemInstruction ? readParts(body.systemInstruction, 'systemInstruction').text : '';
  return { api: 'generate', model, system, user, images, schema: config.responseJsonSchema };
}

function readEmbed(model, body) {
  onlyKeys(body, 'the request', ['requests']);
  must(body.requests?.length >= 1 && body.requests.length <= 100, 'a batch holds 1 to 100 requests');
  const texts = body.requests.map((request) => {
    onlyKeys(request, 'an embedding request', ['model', 'content', 'outputDimensionality']);
    must(request.model === `models/${model}`, 'each request must name the model of the path');
    return readParts(request.content, 'content').text;
  });
  return { api: 'embed', model, texts, size: body.requests[0].outputDimensionality ?? 3072 };
}

function readDecisions(body) {
  onlyKeys(body, 'the request', ['model', 'input', 'questions']);
  must(/^(models\/)?gemini-decision-/.test(body.model), `${body.model} does not make decisions`);
  const questions = Object.keys(body.questions ?? {});
  must(questions.length >= 1 && questions.length <= 1000, 'a call holds 1 to 1,000 questions');
  for (const question of Object.values(body.questions)) {
    onlyKeys(question, 'a question', ['type', 'instructions', 'criteria']);
    must(question.type === 'noul', 'expected a noul question');
    checkedText(question.instructions, 'instructions');
  }
  const blocks = typeof body.input === 'string' ? [{ type: 'text', text: body.input }] : body.input;
  const user = checkedText(blocks.find(({ type }) => type === 'text')?.text, 'input');
  const images = blocks
    .filter(({ type }) => type !== 'text')
    .map((block) => checkedImage(block.mime_type, block.data));
  return { api: 'decisions', model: body.model, user, images, questions };
}

function readChat(body) {
  onlyKeys(body, 'the request', [
    'model',
    'messages',
    'response_format',
    'temperature',
    'max_completion_tokens',
  ]);
  must(
    body.messages?.map(({ role }) => role).join() === 'system,user',
    'expected a system and a user message',
  );
  const system = checkedText(body.messages[0].content, 'the system message');
  const { content } = body.messages[1];
  const [first, ...pictures] = typeof content === 'string' ? [{ type: 'text', text: content }] : content;
  const images = pictures.map(({ type, image_url: image }) => {
    must(type === 'image_url', `unexpected content type ${type}`);
    const [, mimeType, data] = /^data:([^;]+);base64,(.*)$/.exec(image.url) ?? [];
    return checkedImage(mimeType, data);
  });
  const user = checkedText(first.text, 'the user message');
  return {
    api: 'openai',
    model: checkedText(body.model, 'model'),
    system,
    user,
    images,
    schema: chatSchema(body, system),
  };
}

function chatSchema({ response_format: format }, system) {
  if (format?.type === 'json_object') {
    must(/json/i.test(system), 'json_object needs the prompt to ask for JSON');
    // Like a model, the server can learn the shape only from the prompt.
    return JSON.parse(system.slice(system.lastIndexOf('\n')));
  }
  must(format?.type === 'json_schema', 'expected a response_format');
  onlyKeys(format.json_schema, 'json_schema', ['name', 'strict', 'schema']);
  must(/^[\w-]{1,64}$/.test(format.json_schema.name ?? ''), 'bad json_schema name');
  must(
    format.json_schema.strict === true && format.json_schema.schema.type === 'object',
    'expected a strict object',
  );
  checkSchema(format.json_schema.schema, true);
  return format.json_schema.schema;
}

function readByPath(path, body) {
  if (path === '/openai/v1/chat/completions') return readChat(body);
  if (path === '/v1beta/decisions') return readDecisions(body);
  const [, version, model, method] = /^\/(v1|v1beta)\/models\/([\w.-]+):(\w+)$/.exec(path) ?? [];
  must(['generateContent', 'batchEmbedContents'].includes(method), 'no such path', 404);
  must(version === 'v1beta' || !/-latest$|-preview/.test(model), `${model} exists only on v1beta`, 404);
  return method === 'generateContent' ? readGenerate(model, body) : readEmbed(model, body);
}

export function readRequest({ method, url, headers }, bytes) {
  must(method === 'POST', 'expected POST', 405);
  must(headers['content-type']?.startsWith('application/json'), 'expected content-type application/json');
  must(!(Number(headers['x-server-timeout']) < 10), 'a deadline under 10 s is refused');
  const body = JSON.parse(bytes.toString());
  const request = readByPath(url, body);
  const isOpenai = request.api === 'openai';
  const key = isOpenai ? /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] : headers['x-goog-api-key'];
  must(key, 'no API key', 401);
  must(!headers[isOpenai ? 'x-goog-api-key' : 'authorization'], "another service's credentials were sent");
  const questions = Object.keys(request.schema?.properties ?? {});
  return { system: '', user: '', images: [], questions, ...request, key, body, bytes: bytes.length };
}
