package dev.nudge.text;

import dev.nudge.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The names of enum constants as commands and files spell them: {@code POKE_EAGER} is {@code poke-eager}. */
public final class Keywords {
    private Keywords() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The constant of a word in any letter case, or fails with a message that starts with {@code what}. */
    public static <E extends Enum<E>> E parse(String what, String word, E[] constants) {
        List<String> words = Arrays.stream(constants).map(Keywords::of).toList();
        int index = words.indexOf(word.strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new InputException(what + " must be one of " + String.join(", ", words) + ", but is \"" + word + "\""
                    + Suggestions.nearMiss(word, words));
        }
        return constants[index];
    }
}
