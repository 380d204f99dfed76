import { Kind } from './csv-layout';
import { MAX_SAFE_INTEGER, nearestDouble, powerOfTen } from './decimal';

const ZERO = 0x30;
const POINT = 0x2e;
const COMMA = 0x2c;
const PLUS = 0x2b;
const MINUS = 0x2d;
const SPACE = 0x20;
const APOSTROPHE = 0x27;
// Characters beyond ASCII, as their UTF-8 bytes in little-endian order.
const MINUS_SIGN = 0x9288e2;
const NO_BREAK_SPACE = 0xa0c2;
const NARROW_SPACE = 0xaf80e2;
const CURLY_APOSTROPHE = 0x9980e2;
const LAST_BYTES = memory.data<i64>([0, 0, -1, -1]);
/** Another digit fits after a number below this. */
const ROOM_FOR_DIGIT: u64 = 1_000_000_000_000_000_000;


@inline function byteAt(at: usize, end: usize): i32 {
  return at < end ? <i32>load<u8>(at) : 0;
}


@inline function isDigit(byte: i32): bool {
  return <u32>(byte - ZERO) < 10;
}

/** 16 bytes, in which each digit has become its value. */
@inline function digitsAt(at: usize): v128 {
  return i8x16.sub(v128.load(at), i8x16.splat(<i8>ZERO));
}

/** A mask of the last `count` bytes. */
@inline function lastBytes(count: i32): v128 {
  return v128.load(LAST_BYTES + <usize>count);
}

function skipDigits(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const others = i8x16.bitmask(i8x16.gt_u(digitsAt(at), i8x16.splat(9)));
    if (others) return min(at + <usize>ctz(others), end);
  }
  return end;
}


@inline function integerKind(digits: u64, negative: bool): Kind {
  if (digits > MAX_SAFE_INTEGER) return Kind.BigInteger;
  return digits - u64(negative) <= <u64>i32.MAX_VALUE ? Kind.Int : Kind.Long;
}

/** The value of 16 digits, each a byte from 0 to 9. */
@inline function joinDigits(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
  return <u64>i32x4.extract_lane(eights, 0) * 100_000_000 + <u64>i32x4.extract_lane(eights, 1);
}

/**
 * The fast path: reads up to 15 digits, with an optional minus and point, with no loop over the
 * characters. Gives `Text` for anything else. It reads the 17 bytes before `end`.
 */
@inline export function readPlainNumber(start: usize, end: usize, decimal: i32, value: usize): Kind {
  const negative = load<u8>(start) == MINUS;
  start += usize(negative);
  const length = <i32>(end - start);
  if (<u32>(length - 1) >= 15) return Kind.Text;
  const digits = digitsAt(end - 16);
  const others = (<u32>i8x16.bitmask(i8x16.gt_u(digits, i8x16.splat(9)))) >> (16 - length);
  const sign = u64(negative) << 63;
  const startsWithZero = load<u8>(start) == ZERO;
  if (!others) {
    const whole = joinDigits(v128.and(digits, lastBytes(length)));
    store<u64>(value, reinterpret<u64>(<f64>(<i64>whole)) | sign);
    return i32(startsWithZero) & i32(length > 2) ? Kind.LeadingZero : integerKind(whole, negative);
  }
  const before = <i32>ctz(others);
  if (others & (others - 1) || load<u8>(start + before) != POINT || length == 1 || decimal == COMMA)
    return Kind.Text;
  const after = length - before - 1;
  // The digits before the point move up by one, over it.
  const moved = digitsAt(end - 17);
  const closed = v128.bitselect(digits, moved, lastBytes(after));
  const scaled = joinDigits(v128.and(closed, lastBytes(length - 1)));
  store<u64>(value, reinterpret<u64>(<f64>(<i64>scaled) / powerOfTen(after)) | sign);
  const mayBeThousands = i32(after == 3) & i32(<u32>(before - 1) < 3) & i32(!startsWithZero) & i32(!decimal);
  return select(Kind.MaybePoint, Kind.Point, mayBeThousands);
}

/** The character at `at` if it can separate thousands, as its bytes, or else 0. */
function groupMarkAt(at: usize, end: usize): i32 {
  const byte = byteAt(at, end);
  if (byte == COMMA || byte == POINT || byte == SPACE || byte == APOSTROPHE) return byte;
  if (byte < 0x80) return 0;
  const three = load<i32>(at) & 0xffffff;
  if (three == NARROW_SPACE || three == CURLY_APOSTROPHE) return three;
  return (three & 0xffff) == NO_BREAK_SPACE ? NO_BREAK_SPACE : 0;
}

/** The end of the groups of three digits from `at`, each of which follows `mark`. */
function skipGroups(at: usize, end: usize, mark: i32): usize {
  const markLength = <usize>(4 - (clz(mark) >> 3));
  while (groupMarkAt(at, end) == mark && skipDigits(at + markLength, end) == at + markLength + 3) {
    at += markLength + 3;
  }
  return at;
}

/** The exponent that fills `at` to `end`, such as `e-7`, or `i32.MIN_VALUE`. */
function readExponent(at: usize, end: usize): i32 {
  if ((byteAt(at++, end) | 0x20) != 0x65) return i32.MIN_VALUE;
  const sign = byteAt(at, end);
  at += usize(sign == MINUS || sign == PLUS);
  if (at == end || skipDigits(at, end) != end) return i32.MIN_VALUE;
  let exponent = 0;
  for (; at < end; at++) exponent = min(exponent * 10 + <i32>load<u8>(at) - ZERO, 200_000_000);
  return sign == MINUS ? -exponent : exponent;
}

/** `digits` followed by the `count` digits before `end`. There must be fewer than 20 in all. */
@inline function appendDigits(digits: u64, end: usize, count: i32): u64 {
  for (; count > 15; count--) digits = digits * 10 + <u64>(<i32>load<u8>(end - count) - ZERO);
  return digits * <u64>(<i64>powerOfTen(count)) + joinDigits(v128.and(digitsAt(end - 16), lastBytes(count)));
}

/** The value of the digits from `start` up to `end`, whatever marks lie between them, × 10^`exponent`. */
function valueOf(start: usize, end: usize, exponent: i32): f64 {
  let digits: u64 = 0;
  let dropped = 0;
  for (let at = start; at < end; at++) {
    const byte = <i32>load<u8>(at);
    if (!isDigit(byte)) continue;
    if (digits < ROOM_FOR_DIGIT) digits = digits * 10 + <u64>(byte - ZERO);
    else dropped++;
  }
  return nearestDouble(digits, exponent + dropped, dropped > 0);
}

/**
 * Reads a number in any format, or gives `Text`. `decimal` is the decimal mark, or 0 for either.
 * The value is NaN where correct rounding needs more precision.
 */
export function readNumber(start: usize, end: usize, decimal: i32, allowsGroups: bool, value: usize): Kind {
  const first = byteAt(start, end);
  const hasMinusSign = first >= 0x80 && (load<i32>(start) & 0xffffff) == MINUS_SIGN;
  const negative = first == MINUS || hasMinusSign;
  start += hasMinusSign ? 3 : usize(negative || first == PLUS);
  const leadEnd = skipDigits(start, end);
  const startsWithZero = byteAt(start, end) == ZERO;

  let group = allowsGroups && leadEnd - start - 1 < 3 && !startsWithZero ? groupMarkAt(leadEnd, end) : 0;
  let wholeEnd = group && group != decimal ? skipGroups(leadEnd, end, group) : leadEnd;
  let mark = byteAt(wholeEnd, end);
  const isAmbiguous =
    !decimal &&
    (group == POINT || group == COMMA) &&
    wholeEnd == leadEnd + 4 &&
    mark != POINT &&
    mark != COMMA;
  if (isAmbiguous) {
    wholeEnd = leadEnd;
    mark = group;
  }
  if (wholeEnd == leadEnd) group = 0;

  const hasFraction = mark != group && (decimal ? mark == decimal : mark == POINT || mark == COMMA);
  const digitsEnd = hasFraction ? skipDigits(wholeEnd + 1, end) : wholeEnd;
  const decimals = hasFraction ? <i32>(digitsEnd - wholeEnd) - 1 : 0;
  if (decimals == 0 && (leadEnd == start || (hasFraction && mark == COMMA))) return Kind.Text;
  const exponent = digitsEnd < end ? readExponent(digitsEnd, end) : 0;
  if (exponent == i32.MIN_VALUE) return Kind.Text;
  const leading = <i32>(leadEnd - start);
  const magnitude =
    group || leading + decimals > 19
      ? valueOf(start, digitsEnd, exponent - decimals)
      : nearestDouble(
          appendDigits(appendDigits(0, leadEnd, leading), digitsEnd, decimals),
          exponent - decimals,
          false,
        );
  store<f64>(value, negative ? -magnitude : magnitude);

  if (isAmbiguous && digitsEnd == end) return mark == POINT ? Kind.MaybePoint : Kind.MaybeComma;
  if (hasFraction && group) return mark == POINT ? Kind.PointAfterGroups : Kind.CommaAfterGroups;
  if (hasFraction) return mark == POINT ? Kind.Point : Kind.Comma;
  if (digitsEnd < end) return Kind.Real;
  if (!(magnitude <= <f64>MAX_SAFE_INTEGER)) return Kind.BigInteger;
  if (group == COMMA) return Kind.CommaGrouped;
  if (group == POINT) return Kind.PointGrouped;
  if (group == SPACE) return Kind.SpaceGrouped;
  return startsWithZero && leadEnd - start > 2 ? Kind.LeadingZero : integerKind(<u64>magnitude, negative);
}
