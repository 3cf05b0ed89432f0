package dev.nudge.tools.explore;

import dev.nudge.Model;
import dev.nudge.ModelException;
import dev.nudge.Parameters;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.outcome.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A search as a sweep, so that the sweep's machinery can submit it to Slurm, follow it and resume it. Each point of the sweep
 * is one share of the search's runs, and its outputs are that share's {@link Tally}.
 */
public final class SharedSearch {
    private static final String SHARE = "share";
    private static final String REACHED = "reached";
    private static final String UNDECIDED = "undecided";

    private final Subject subject;
    private final long seed;
    private final Search.Limit limit;
    private final int shares;
    private final int cores;

    /** {@code cores} are those that one share may use. */
    public SharedSearch(Subject subject, long seed, Search.Limit limit, int mostShares, int cores) {
        this.subject = subject;
        this.seed = seed;
        this.limit = limit;
        this.shares = (int) Math.min(mostShares, limit.runs());
        this.cores = cores;
    }

    /** The sweep. Its parameters hold all that decides the search, so that a folder of another search is refused. */
    public Experiment experiment(String model, List<Fingerprint> files) {
        Settings settings = Settings.DEFAULTS
                .withSeed(seed)
                .withWorkers(1)
                .withParameter("search", limit.runs() + " runs or " + limit.time() + " in " + shares + " shares");
        for (Map.Entry<String, String> parameter : subject.parameters().entrySet()) {
            settings = settings.withParameter("model." + parameter.getKey(), parameter.getValue());
        }
        Axis axis = new Axis(
                SHARE, IntStream.range(0, shares).mapToObj(Integer::toString).toList());
        return new Experiment(model, this::build, settings, new Grid(List.of(axis), 1), files);
    }

    /** Adds up the shares of a finished sweep. */
    public static Tally tally(SavedSweep sweep) {
        Tally tally = new Tally();
        for (Outcome share :
                sweep.points().stream().flatMap(point -> point.runs().stream()).toList()) {
            share.failure().ifPresent(error -> {
                throw new ModelException("a task of the search failed: " + error, null, 0, null);
            });
            share.values().forEach((name, value) -> add(tally, name, value));
            tally.seconds = Math.max(tally.seconds, share.timing().seconds());
        }
        return tally;
    }

    private static void add(Tally tally, String name, Object value) {
        String[] parts = name.split("\\.", 2);
        long number = value instanceof Number whole ? whole.longValue() : 0;
        switch (parts[0]) {
            case "runs" -> tally.runs += number;
            case "messages" -> tally.messages += number;
            case "fingerprints" -> tally.digest += number;
            case "firstViolation" ->
                tally.firstViolation = Math.min(tally.firstViolation, number < 0 ? Long.MAX_VALUE : number);
            case REACHED -> tally.reached.merge(parts[1], number, Long::sum);
            case UNDECIDED -> tally.undecided.merge(parts[1], number, Long::sum);
            default -> {}
        }
    }

    private void build(Model model, Parameters parameters) {
        parameters.given().stream().filter(name -> !name.equals(SHARE)).forEach(name -> parameters.text(name, ""));
        int share = parameters.integer(SHARE, 0);
        model.pe("search").handler((_, _) -> {});
        // A model is also built just to check it, so the search waits until the first output is asked for.
        List<Tally> done = new ArrayList<>();
        model.output("runs", _ -> {
            done.add(new Search(subject, seed, cores).ofShare(share, shares).run(limit, fraction -> {}));
            return done.getFirst().runs;
        });
        model.output("messages", _ -> done.getFirst().messages);
        model.output("fingerprints", _ -> done.getFirst().digest);
        model.output("firstViolation", _ -> done.getFirst().hasViolation() ? done.getFirst().firstViolation : -1);
        model.output(REACHED, _ -> done.getFirst().reached);
        model.output(UNDECIDED, _ -> done.getFirst().undecided);
    }
}
