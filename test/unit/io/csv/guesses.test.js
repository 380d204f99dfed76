import { detectCsv, readCsv, writeCsv } from 'cinderml';
import { expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';

function encoded(text, encoding) {
  const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (character) => characters.indexOf(character));
}

const csvOf = (words) => `word,n\n${words.replaceAll(',', ',1\n')},1\n`;

test.each([
  ['Polish', 'Wrocław,Kraków,Gdańsk,Białystok', 'windows-1250'],
  ['Polish capitals', 'Łódź,Poznań,Toruń', 'windows-1250'],
  ['Czech', 'Dvořák,Novák,Černý,Němec,Svobodová', 'windows-1250'],
  ['Slovak', 'Veľký Krtíš,Piešťany,Trenčín', 'windows-1250'],
  ['Croatian', 'Horvat,Kovačević,Babić', 'windows-1250'],
  ['Hungarian', 'Gödöllő,Pécs,mérő', 'windows-1250'],
  ['Romanian', 'Bucureşti,Timişoara,Brăila', 'windows-1250'],
  ['Turkish', 'Eskişehir,İzmir,Muğla', 'windows-1254'],
])('%s is not taken for Windows-1252', (_, words, encoding) => {
  const bytes = encoded(csvOf(words), encoding);
  expectError(() => readCsv(bytes), 'MALFORMED_INPUT', new RegExp(encoding));
  expect(readCsv(bytes, { encoding }).column('word').toArray()).toEqual(words.split(','));
});

test.each([
  'Genève,où,très,crème,Besançon,dû',
  'è,così,più,Forlì,però,Cantù',
  '¿Qué?,Logroño,Nº 5,1º andar,2ª',
  'São Paulo,informações,Camões,maçã',
  'København,Tromsø,Næstved,Århus',
  'Þingvellir,Ísafjörður,það,Tórshavn',
  'Võru,Põlva,Jõgeva',
  '£5,3 m³,m³/h,½ price,Größe,note¹',
])('%s is Windows-1252', (words) => {
  expect(
    readCsv(Buffer.from(csvOf(words), 'latin1'))
      .column('word')
      .toArray(),
  ).toEqual(words.split(','));
});

test.each([
  [false, 'Ann Lee,Oslo,engineer\nBob Ray,Lima,teacher\nEd Fox,Oslo,pilot\n'],
  [false, 'good\tThe film was better than I had hoped\nbad\tI fell asleep before the half of it\n'],
  [true, 'Name,City,Role\nAnn Lee,Oslo,engineer\nBob Ray,Lima,teacher\nEd Fox,Oslo,pilot\n'],
  [true, 'name,kind,role\nAnn,kind,engineer\nBob,stern,teacher\nEd,calm,pilot\n'],
  [
    true,
    'Name,What did you think of the film?\nAnn,It was better than I had hoped\nBob,I fell asleep before the half of it\n',
  ],
])('a table of text alone has a header: %s, in %j', (header, text) => {
  expect(detectCsv(text).header).toBe(header);
});

test('a lone column of text with spaces is read back as one', () => {
  const table = readCsv('points\n1 2 3 4\n5 6 7 8\n9 1 2 3\n', { sep: ',' });
  expect(readCsv(writeCsv(table)).toRows()).toEqual(table.toRows());
});
