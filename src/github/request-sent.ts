import { subscribe, unsubscribe } from 'node:diagnostics_channel';

const BODY_SENT = 'undici:request:bodySent';

/** `fetch` does not say when a request has left, but Node's diagnostics do. It never waits longer than for `reply`. */
export async function untilRequestSent(reply: Promise<unknown>): Promise<void> {
  let sent = () => {};
  await new Promise<void>((resolve) => {
    sent = () => resolve();
    subscribe(BODY_SENT, sent);
    reply.then(sent, sent);
  });
  unsubscribe(BODY_SENT, sent);
  // The socket is flushed at the end of the tick.
  await new Promise(setImmediate);
}
