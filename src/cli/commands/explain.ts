import { InputError } from '../../files/fault.ts';
import { asJson } from '../../report/json.ts';
import { explanationText } from '../../report/explanation.ts';
import { explain } from '../../run/explain.ts';
import { openRun } from '../../run/open.ts';
import type { Command } from '../command.ts';
import { runOptions, SOURCE_FLAGS, surroundingsOf } from '../run-options.ts';

export const command: Command = {
  words: 'N',
  flags: { ...SOURCE_FLAGS, json: { about: 'Print the explanation as JSON' } },
  async run(args, terminal) {
    const options = runOptions(args);
    const [number, another] = options.numbers ?? [];
    if (number === undefined || another !== undefined)
      throw new InputError('"triage explain" takes one item: triage explain 7 --repo OWNER/NAME.');
    const explanation = await explain(await openRun(options, surroundingsOf(args, terminal)), number);
    terminal.print(args.has('json') ? asJson(explanation) : explanationText(explanation, terminal.paint));
    return 0;
  },
};
