package dev.nudge.tools.studies;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.models.Jacobi;
import dev.nudge.models.Matmul;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Bailey and Pagels's overheads: 64 PEs as Original, Plain and MultiRead. */
final class PokerStudy {
    private static final List<Integer> WORKERS = List.of(1, 2, 3, 4, 5, 6, 7);
    private static final int RUNS = 7;

    private record Published(
            Scenario program, String phase, long reads, long pokes, String multiPerRead, String multiPerSwitch) {}

    private static final List<Published> PHASES = List.of(
            new Published(new Matmul(), "multiply", 1024, 4352, "4.25 and up", "not given"),
            new Published(new Jacobi(), "compute", 8960, 32_544, "5.08 to 5.32", "3.9 to 5.1"),
            new Published(new Jacobi(), "aggregate", 63, 315, "not given", "20 to 70"));

    private final Findings.Table plain = new Findings.Table(
            "Plain", "phase", "workers", "reads published", "reads", "pokes published", "pokes", "pokes per read");
    private final Findings.Table multi = new Findings.Table(
            "MultiRead",
            "phase",
            "workers",
            "pokes per read published",
            "pokes per read",
            "pokes per switch published",
            "pokes per switch");
    private final Findings.Table fits = new Findings.Table(
            "T = εp + cW/p, over 1 to 7 workers",
            "phase",
            "version",
            "ε (ms)",
            "cW (ms)",
            "T on 1 worker (ms)",
            "error of the fit (%)");
    private final List<Findings.Plot> plots = new ArrayList<>();
    private final List<Double> computePerRead = new ArrayList<>();
    private boolean plainAgrees = true;

    private PokerStudy() {}

    static Findings run() {
        // The first pass is for the compiler, which would otherwise be most of what is timed.
        PHASES.forEach(new PokerStudy()::measure);
        PokerStudy study = new PokerStudy();
        PHASES.forEach(study::measure);
        double least = Collections.min(study.computePerRead);
        double most = Collections.max(study.computePerRead);
        return new Findings(
                "Overheads of a conservative simulation of multicomputer programs",
                "Bailey and Pagels, University of Arizona TR 91-14",
                List.of(study.plain, study.multi, study.fits),
                study.plots,
                List.of(
                        study.plainAgrees
                                ? "The Plain counts equal the published ones on 1 to 7 workers."
                                : "The Plain counts DIFFER from the published ones.",
                        Timing.format(
                                "MultiRead sends %.2f to %.2f pokes per read in compute, %s the published 5.08 to 5.32.",
                                least, most, least >= 5.08 && most <= 5.32 ? "within" : "which differs from"),
                        "The paper had a processor for each worker. This machine has " + Timing.cores()
                                + ", so beyond that ε is the cost of sharing a core."));
    }

    private void measure(Published published) {
        Findings.Plot times = new Findings.Plot("Time for " + published.phase(), "workers", "ms", WORKERS);
        Simulation base = Simulation.of(published.program()).partitionPerPe().protocol(Protocol.POKE_EAGER);
        for (int workers : WORKERS) {
            Result.Phase original = phase(base.protocol(Protocol.DATA_DRIVEN), workers, published);
            Result.Phase eager = phase(base, workers, published);
            Result.Phase ordered = phase(base.set("read", "multi"), workers, published);
            times.add("Original", 1000 * original.wallSeconds());
            times.add("Plain", 1000 * eager.wallSeconds());
            times.add("MultiRead", 1000 * ordered.wallSeconds());

            long reads = count(eager, "reads");
            long pokes = count(eager, "pokesSent");
            double multiPokes = count(ordered, "pokesSent");
            plainAgrees &= reads == published.reads() && pokes == published.pokes();
            if (published.phase().equals("compute")) {
                computePerRead.add(multiPokes / reads);
            }
            if (workers <= 2 || workers == WORKERS.getLast()) {
                plain.add(
                        published.phase(),
                        workers,
                        published.reads(),
                        reads,
                        published.pokes(),
                        pokes,
                        (double) pokes / reads);
                long switches = Math.max(1, count(ordered, "multiReadSwitches") + count(ordered, "extraneousSwitches"));
                multi.add(
                        published.phase(),
                        workers,
                        published.multiPerRead(),
                        multiPokes / reads,
                        published.multiPerSwitch(),
                        multiPokes / switches);
            }
        }
        times.curves().forEach((version, millis) -> fit(published.phase(), version, millis));
        plots.add(times);
    }

    /** Least squares in the two terms. */
    private void fit(String phase, String version, List<Double> millis) {
        double pp = 0;
        double qq = 0;
        double pt = 0;
        double qt = 0;
        int n = millis.size();
        for (int i = 0; i < n; i++) {
            double p = WORKERS.get(i);
            pp += p * p;
            qq += 1 / (p * p);
            pt += p * millis.get(i);
            qt += millis.get(i) / p;
        }
        double determinant = pp * qq - (double) n * n;
        double epsilon = (pt * qq - qt * n) / determinant;
        double work = (qt * pp - pt * n) / determinant;
        double error = IntStream.range(0, n)
                .mapToDouble(i -> Math.abs((epsilon * WORKERS.get(i) + work / WORKERS.get(i)) / millis.get(i) - 1))
                .average()
                .orElseThrow();
        fits.add(phase, version, epsilon, work, millis.getFirst(), 100 * error);
    }

    private static Result.Phase phase(Simulation simulation, int workers, Published published) {
        return Timing.median(simulation.workers(workers), RUNS).phases().stream()
                .filter(phase -> phase.name().equals(published.phase()))
                .findFirst()
                .orElseThrow();
    }

    private static long count(Result.Phase phase, String counter) {
        return phase.counters().getOrDefault(counter, 0L);
    }
}
