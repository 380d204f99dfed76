const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A rollup plugin. One character beyond ASCII makes an engine decode a file slowly and hold it at twice the size. */
export const asciiOnly = () => ({
  name: 'ascii-only',
  renderChunk: (code) => code.replace(/[\u0080-\uffff]/g, escaped),
});
