import type { Model, ModelFailure } from '../model/model.ts';

const NOT_ASKED: ModelFailure = {
  ok: false,
  why: 'a backtest asks no model without --ask-model',
  retry: false,
};

/** Counts each request but those for embeddings, and passes it on only if there is a model to ask. */
export function meteredModel(model: Model | null, onCall: () => void): Model {
  return {
    usage: model?.usage ?? { calls: 0, inputTokens: 0, outputTokens: 0 },
    async ask(request) {
      onCall();
      return model ? model.ask(request) : NOT_ASKED;
    },
    embed: async (name, texts) => model?.embed(name, texts) ?? NOT_ASKED,
    decides: (tier) => model?.decides(tier) ?? false,
  };
}
