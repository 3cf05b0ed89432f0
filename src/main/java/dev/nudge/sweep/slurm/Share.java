package dev.nudge.sweep.slurm;

import static java.util.stream.Collectors.joining;

import dev.nudge.InputException;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.RunKey;
import dev.nudge.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One task's part of a sweep. As text it is a name and some ranges: {@code slurm1.3:30-39,52-52}.
 *
 * @param ranges positions in {@link Grid#runs}
 */
public record Share(String name, List<Range> ranges) {
    private static final Pattern WHOLE = Pattern.compile("([\\w.]+):([-,\\d]+)");
    private static final Pattern RANGE = Pattern.compile("(\\d+)-(\\d+)");

    /** Both ends belong to it. */
    public record Range(int first, int last) {}

    /** Splits ascending positions among tasks in contiguous parts, each of which mixes the grid's cheap and costly points. */
    static List<Share> split(int[] positions, int tasks, String batch) {
        return IntStream.range(0, tasks)
                .mapToObj(task -> {
                    int from = (int) ((long) positions.length * task / tasks);
                    int to = (int) ((long) positions.length * (task + 1) / tasks);
                    return new Share(batch + "." + task, ranges(positions, from, to));
                })
                .toList();
    }

    public static Share parse(String text, Grid grid) {
        Matcher whole = WHOLE.matcher(text);
        if (!whole.matches()) {
            throw new InputException("\"" + text + "\" is not a task's share of a sweep");
        }
        List<Range> ranges = RANGE.matcher(whole.group(2))
                .results()
                .map(range -> new Range(position(range.group(1), grid), position(range.group(2), grid)))
                .toList();
        return new Share(whole.group(1), ranges);
    }

    public List<RunKey> runsOf(Grid grid) {
        return runsAmong(grid.runs());
    }

    List<RunKey> runsAmong(List<RunKey> all) {
        return ranges.stream()
                .flatMap(range -> IntStream.rangeClosed(range.first, range.last).mapToObj(all::get))
                .toList();
    }

    String text() {
        return ranges.stream().map(range -> range.first + "-" + range.last).collect(joining(",", name + ":", ""));
    }

    private static List<Range> ranges(int[] positions, int from, int to) {
        List<Range> ranges = new ArrayList<>();
        for (int i = from; i < to; i++) {
            boolean continues = i > from && positions[i] == positions[i - 1] + 1;
            int first = continues ? ranges.removeLast().first : positions[i];
            ranges.add(new Range(first, positions[i]));
        }
        return ranges;
    }

    private static int position(String text, Grid grid) {
        return (int) Numbers.whole("a run's position", text, 0, grid.size() - 1);
    }
}
