// build.mjs makes these modules.

declare module 'embedded:worker' {
  const source: string;
  export default source;
}

declare module 'embedded:samples' {
  const base64ByName: Record<string, string>;
  export default base64ByName;
}
