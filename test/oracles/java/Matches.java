import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

/**
 * Reads lines of a pattern and texts, and writes a line of JSON for each: null for a malformed pattern, or
 * else each text's matches and its pieces after a split. Strings travel as hexadecimal UTF-16 code units.
 */
public class Matches {
  static String decode(String hex) {
    var text = new StringBuilder();
    for (int i = 0; i < hex.length(); i += 4) text.append((char) Integer.parseInt(hex, i, i + 4, 16));
    return text.toString();
  }

  static String json(Stream<String> strings) {
    return strings
        .map(text -> text.chars().mapToObj(unit -> "\\u" + HexFormat.of().toHexDigits((char) unit)))
        .map(units -> units.collect(Collectors.joining("", "\"", "\"")))
        .collect(Collectors.joining(",", "[", "]"));
  }

  static String answer(Pattern pattern, String text) {
    var matches = pattern.matcher(text).results().map(MatchResult::group);
    return "[" + json(matches) + "," + json(Arrays.stream(pattern.split(text))) + "]";
  }

  public static void main(String[] arguments) {
    for (var lines = new Scanner(System.in); lines.hasNextLine(); ) {
      var fields = Arrays.stream(lines.nextLine().split(",", -1)).map(Matches::decode).toList();
      try {
        var pattern = Pattern.compile(fields.get(0));
        var answers = fields.stream().skip(1).map(text -> answer(pattern, text));
        System.out.println(answers.collect(Collectors.joining(",", "[", "]")));
      } catch (RuntimeException malformed) {
        System.out.println("null");
      }
    }
  }
}
