package dev.nudge.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells the code page of a text that is not UTF-8. Nothing in the bytes marks it, so this takes the first under which every
 * word beyond ASCII looks like a word. It can be wrong, and whoever shows the text must say which it took.
 */
final class CodePages {
    private static final String SIGNS = "‘’‚“”„–—…•«»°²³€£¥§©®™±×·¿¡½¼¾\u00A0";

    /** Letters with few accents in a row and no capital after a small one, with perhaps some signs around them. */
    private static final String LATIN =
            "(?!.*(\\p{Ll}\\P{ASCII}(?<=\\p{Lu})|\\P{ASCII}(?<=\\p{Lu})(?<=\\p{L}.)\\p{Ll}))"
                    + "(?!.*[\\p{L}&&\\P{ASCII}]{4})[%1$s]*([\\p{IsLatin}µ&&[^ƒ]]+([’–—·×\u00A0][\\p{IsLatin}µ&&[^ƒ]]+)*)?[%1$s]*"
                            .formatted(SIGNS);

    private static final String CYRILLIC = "[%1$s№]*([А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]*)[%1$s]*".formatted(SIGNS);
    private static final String WIDE_SIGNS = "a-zA-Z\\p{InCJK_Symbols_and_Punctuation}！-～・ー";

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\p{ASCII}&&[^a-zA-Z]]+");

    private record Candidate(String charset, Pattern word) {
        Candidate(String charset, String word) {
            this(charset, Pattern.compile(word));
        }
    }

    /** The set of common Chinese characters comes before the wider sets, which would take almost any bytes. */
    private static final List<Candidate> CANDIDATES = List.of(
            new Candidate("windows-1252", LATIN),
            new Candidate("windows-1251", CYRILLIC),
            new Candidate("windows-1250", LATIN),
            new Candidate("GB2312", "[\\p{IsHan}" + WIDE_SIGNS + "]+"),
            new Candidate("IBM850", LATIN),
            new Candidate("windows-31j", "[\\p{IsHan}ぁ-ヶ" + WIDE_SIGNS + "]+"),
            new Candidate("GBK", "[\\p{IsHan}" + WIDE_SIGNS + "]+"));

    private CodePages() {}

    /** The likeliest code page of some whole lines. It is Windows-1252 if none fits. */
    static Charset guess(byte[] bytes, int length) {
        return CANDIDATES.stream()
                .filter(candidate -> Charset.isSupported(candidate.charset()))
                .filter(candidate -> BETWEEN_WORDS
                        .splitAsStream(decode(bytes, length, Charset.forName(candidate.charset())))
                        .allMatch(word -> word.chars().allMatch(letter -> letter < 0x80)
                                || candidate.word().matcher(word).matches()))
                .map(candidate -> Charset.forName(candidate.charset().replace("GB2312", "GBK")))
                .findFirst()
                .orElse(TextFiles.LEGACY);
    }

    /** Under Windows-1252, whatever is valid UTF-8 is read as that, since such files are often a mixture of the two. */
    static String decode(byte[] bytes, int length, Charset codePage) {
        if (!codePage.equals(TextFiles.LEGACY)) {
            return new String(bytes, 0, length, codePage);
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, 0, length);
        CharBuffer out = CharBuffer.allocate(length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, codePage));
        }
        return out.flip().toString();
    }
}
