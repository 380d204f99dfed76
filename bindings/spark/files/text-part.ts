export function textOfPart(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}
