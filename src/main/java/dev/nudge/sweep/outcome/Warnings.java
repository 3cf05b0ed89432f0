package dev.nudge.sweep.outcome;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Groups runs' warnings by kind. Two are of one kind if they differ only in their figures and in names within quotes. */
public final class Warnings {
    /** What stands for the warnings of a run that was saved without them. */
    public static final String UNKNOWN = "unknown: the run was saved by an earlier Nudge, which kept no warnings";

    private static final int MOST_OF_A_KIND = 10;
    private static final int MOST_OF_A_RUN = 100;
    private static final int MOST_NAMES = 5;

    private static final Pattern NAME = Pattern.compile("\"[^\"]*\"");
    private static final Pattern MORE = Pattern.compile(",? and \\d+ (more|others?)");
    private static final Pattern FIGURE = Pattern.compile("[-+]?\\d[\\d.,_]*([eE][-+]?\\d+)?|NaN|-?Infinity");
    private static final Pattern LIST = Pattern.compile("#(?:(?:,| and|, and)? #)++");

    /** The words and endings that change with a count: "1 user is", "2 users are". */
    private static final Pattern AGREEMENT =
            Pattern.compile("\\b(is|are|was|were|has|have|it|they|them)\\b|(ies|y|s)\\b");

    /**
     * The warnings of one kind at a point.
     *
     * @param example the first of them
     * @param otherNames what the others name and the example does not
     * @param runs how many runs gave one
     * @param of how many runs gave a result, and have their warnings on record
     */
    public record Group(String kind, String example, List<String> otherNames, int runs, int of) {
        public String text() {
            return "in " + runs + " of " + of + " runs: " + wording();
        }

        /** The example, with the other names. */
        public String wording() {
            String names = String.join(", ", otherNames.subList(0, Math.min(MOST_NAMES, otherNames.size())))
                    + (otherNames.size() > MOST_NAMES ? " and " + (otherNames.size() - MOST_NAMES) + " more" : "");
            return oneLine(example) + (otherNames.isEmpty() ? "" : " (likewise " + names + ")");
        }
    }

    private Warnings() {}

    /** The warnings of one run, cut down to what a journal and a table's cell can hold. */
    public static List<String> toKeep(List<String> warnings) {
        Map<String, Integer> counts = new HashMap<>();
        List<String> distinct = warnings.stream().distinct().toList();
        List<String> kept = new ArrayList<>();
        for (String warning : distinct) {
            if (kept.size() < MOST_OF_A_RUN && counts.merge(kindOf(warning), 1, Integer::sum) <= MOST_OF_A_KIND) {
                kept.add(warning);
            }
        }
        if (kept.size() < distinct.size()) {
            kept.add((distinct.size() - kept.size()) + " further warnings were left out; a single run shows them all");
        }
        return List.copyOf(kept);
    }

    /** The kinds of warning among some runs, the most frequent first. */
    public static List<Group> among(List<Outcome> runs) {
        List<Outcome> known = runs.stream()
                .filter(run -> run.failure().isEmpty() && run.keptWarnings())
                .toList();
        Map<String, Set<String>> texts = new LinkedHashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        Map<String, String> kinds = new HashMap<>();
        for (Outcome run : known) {
            Set<String> ofRun = new LinkedHashSet<>();
            for (String warning : run.warnings()) {
                String kind = kinds.computeIfAbsent(warning, Warnings::kindOf);
                texts.computeIfAbsent(kind, _ -> new LinkedHashSet<>()).add(warning);
                if (ofRun.add(kind)) {
                    counts.merge(kind, 1, Integer::sum);
                }
            }
        }
        return texts.entrySet().stream()
                .map(kind -> group(kind.getKey(), kind.getValue(), counts.getOrDefault(kind.getKey(), 0), known.size()))
                .sorted(Comparator.comparingInt(Group::runs).reversed())
                .toList();
    }

    /** A warning's first line, without what varies from one run to the next. */
    public static String kindOf(String warning) {
        String text = warning.lines().findFirst().orElse("");
        text = MORE.matcher(NAME.matcher(text).replaceAll("#")).replaceAll("");
        text = LIST.matcher(FIGURE.matcher(text).replaceAll("#")).replaceAll("#");
        return AGREEMENT.matcher(text).replaceAll("");
    }

    public static String oneLine(String text) {
        return String.join(" ", text.lines().map(String::strip).toList());
    }

    private static Group group(String kind, Set<String> texts, int runs, int of) {
        String example = texts.iterator().next();
        List<String> otherNames = texts.stream()
                .flatMap(text -> NAME.matcher(text).results())
                .map(MatchResult::group)
                .distinct()
                .filter(name -> !example.contains(name))
                .toList();
        return new Group(kind, example, otherNames, runs, of);
    }
}
