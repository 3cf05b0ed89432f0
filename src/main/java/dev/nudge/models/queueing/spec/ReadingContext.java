package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.DataFiles;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Distributions;
import dev.nudge.models.queueing.time.TickNeeds;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.cell.TimeUnitName;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the readers of a file's parts share: its names and unit, and what they have found out about it so far. */
final class ReadingContext {
    final Names stations;
    final Names classes;
    final String unit;
    final DataFiles files;
    final Distributions distributions;
    final TickNeeds needs = new TickNeeds();
    final Set<String> warnings = new LinkedHashSet<>();

    /** The replays to check once every service is known. */
    final List<CoarseStamps> unspread = new ArrayList<>();

    private boolean plain;

    ReadingContext(Names stations, Names classes, String unit, DataFiles files) {
        this.stations = stations;
        this.classes = classes;
        this.unit = unit;
        this.files = files;
        this.plain = classes.declared().isEmpty();
        this.distributions = new Distributions(fields -> DataKeys.samples(fields, this));
    }

    /** A file that declares no classes has one. */
    int classCount() {
        return Math.max(1, classes.declared().size());
    }

    /** See {@link NetworkFile#plain}. */
    boolean isPlain() {
        return plain;
    }

    void plainOnlyIf(boolean condition) {
        plain &= condition;
    }

    /** The length of the unit of a log or of samples in the network's. */
    double lengthOf(TimeUnitName other, Node file) {
        return other.in(TimeUnitName.endOf(unit)
                .orElseThrow(() -> file.error(
                        "to convert the file's times, the network's \"unit\" must be one of " + TimeUnitName.USUAL)));
    }

    /** Reads a distribution that the tick must serve. */
    Variate distribution(Node node, String what) {
        return needed(node, what, distributions.read(node, what));
    }

    /** As {@link #distribution}, where a single number stands for a constant. */
    Variate timeOrDistribution(Node node, String what) {
        return node instanceof Node.Scalar
                ? needed(node, what, Variate.constant(node.number(what, Variate.LONGEST)))
                : distribution(node, what);
    }

    Variate needed(Node node, String what, Variate times) {
        needs.addDistribution(node, what, times);
        return times;
    }

    /** The class of customers for whom none is named. */
    int onlyClass(Node node, String usage) {
        if (classCount() > 1) {
            throw node.error("the network has several classes, so "
                    + usage.formatted(classes.declared().getFirst().key()));
        }
        return 0;
    }
}
