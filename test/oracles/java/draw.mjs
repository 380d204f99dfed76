// Random patterns and texts, from the pieces on which Java and JavaScript are most likely to differ.
const list = (strings) => strings.raw[0].trim().split(/\s+/);

const LETTERS = [...'aaaabbbABkKsSiI1_-.,&^] \n\r\t\v\x85\xa0\u2028éÉßẞıİſ\u212a\u0301ǅσςΣᾀᾈ٣東'];
/** Characters of two code units. Java can match between those, which is not copied. */
const ASTRAL = [...'😀𐐀𐐨'];
const LITERALS = list`
  a a a b b A k s I 1 _ - , é ß ſ İ σ ǆ ᾀ } # \. \- \x20 \n \r \t \x41 \u00e9 \x{17f} \0141 \cJ \e \Qa.\E \Q]\E \& \_`;
const CLASSES = list`
  \w \W \s \S \d \D \h \H \v \V \pL \PL \p{Lu} \P{Ll} \p{Lt} \p{Mn} \p{Lower} \P{Upper} \p{Alpha} \p{Punct}
  \p{Graph} \p{Print} \p{Space} \p{IsLatin} \p{IsLowercase} \p{IsAlphabetic} \p{IsL} \p{sc=greek} \p{InGreek}
  \p{javaUpperCase} \p{javaWhitespace} \p{gc=Nd}`;
const RANGES = list`a-c A-Z j-t 0-9 à-ÿ α-ω \x00-\x20 ᾈ-ᾏ ^ & - ] . $ \v-\r`;
const ANCHORS = list`^ $ \b \B \A \z \Z \R . . \1 \1 \2 \k<n>`;
const OPENINGS = list`( ( ( (?: (?: (?<n> (?> (?= (?! (?<= (?<! (?i: (?-i: (?iu:`;
const FLAGS = list`(?i) (?iu) (?U) (?iU) (?m) (?s) (?d) (?md) (?x) (?-u)`;
const COUNTS = list`? ? * * + + {2} {0,2} {1,} {2,3} {0,1} {0} {1}`;
const NOISE = [...'()[]{}\\|*+?^&-# \n', '&&', '\\Q', '\\E', '\\0', '\\c'];

export function drawCase({ below, pick }) {
  const some = (most, draw) => Array.from({ length: below(most + 1) }, draw);
  const member = (depth) =>
    depth < 2 && below(5) === 0 ? set(depth + 1) : pick(pick([LITERALS, CLASSES, RANGES]));
  const members = (depth) => member(depth) + some(2, () => member(depth)).join('');
  const set = (depth) => `[${pick(['', '', '^'])}${members(depth)}${below(4) ? '' : `&&${members(depth)}`}]`;
  const atom = (depth) => {
    const kind = below(10);
    if (kind < 3 && depth < 3) return `${pick(OPENINGS)}${alternatives(depth + 1)})`;
    return kind === 3 ? set(0) : pick(pick([['a', 'b'], LITERALS, CLASSES, ANCHORS]));
  };
  const part = (depth) => atom(depth) + (below(3) ? '' : pick(COUNTS) + pick(['', '', '?', '+']));
  const sequence = (depth) => (below(8) ? '' : pick(FLAGS)) + some(3, () => part(depth)).join('');
  const alternatives = (depth) => sequence(depth) + (below(3) ? '' : `|${alternatives(depth)}`);

  const characters = [...((below(3) ? '' : pick(FLAGS)) + part(0) + alternatives(0))];
  if (below(6) === 0) characters.splice(below(characters.length + 1), below(2), pick(NOISE));
  const pattern = characters.join('');
  const alphabets = [LETTERS, LETTERS, [...'aab'], [...'ab\r\n ']];
  const texts = alphabets.flatMap((alphabet) =>
    [4, 12].map((most) => some(most, () => pick(alphabet)).join('')),
  );
  return { pattern, texts, astral: some(8, () => pick(pick([LETTERS, ASTRAL]))).join('') };
}
