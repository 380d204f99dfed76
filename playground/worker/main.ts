import { Session } from './session.js';

export interface Request {
  method: keyof Session;
  args: unknown[];
}

export type Reply = { value: unknown } | { error: string } | { stage: string; fraction: number };

const reply = (message: Reply): void => postMessage(message);
const session = new Session(reply);

addEventListener('message', async ({ data: { method, args } }: MessageEvent<Request>) => {
  try {
    reply({ value: await Reflect.apply(session[method], session, args) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
