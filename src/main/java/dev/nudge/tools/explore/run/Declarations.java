package dev.nudge.tools.explore.run;

import dev.nudge.InputException;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.Fault;
import dev.nudge.explore.History;
import dev.nudge.explore.Role;
import dev.nudge.tools.explore.fault.FaultModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The {@link Cluster} that a scenario fills in. */
final class Declarations implements Cluster {
    private static final int MOST_NODES = 500;
    private static final Duration LONGEST = Duration.ofDays(3650);

    final List<DeclaredRole> roles = new ArrayList<>();
    long leastLatency = 1_000_000;
    long mostLatency = 5_000_000;
    long faultyPeriod = 2_000_000_000;
    long healedPeriod = 2_000_000_000;

    private final ClusterRun run;
    private final Set<Fault> claimed = EnumSet.of(Fault.RARE_CHOICE);
    private long maxDrift = 50_000;
    private int nodes;
    private boolean sealed;

    Declarations(ClusterRun run) {
        this.run = run;
    }

    @Override
    public Role role(String name, int size) {
        requireOpen();
        require(
                !name.isEmpty()
                        && Character.isLetter(name.charAt(0))
                        && name.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '-' || c == '_'),
                "a role's name is a letter, then letters, digits, - and _, but got \"%s\"",
                name);
        require(roles.stream().noneMatch(role -> role.name.equals(name)), "role \"%s\" is declared twice", name);
        require(
                size >= 1 && size <= MOST_NODES - nodes,
                "role \"%s\" has %d nodes, but a role needs 1 and a cluster has at most %d",
                name,
                size,
                MOST_NODES);
        roles.add(new DeclaredRole(name, nodes, size));
        nodes += size;
        return roles.getLast();
    }

    @Override
    public void survives(Fault... faults) {
        requireOpen();
        claimed.addAll(List.of(faults));
    }

    @Override
    public void latency(Duration least, Duration most) {
        requireOpen();
        leastLatency = nanos("the least latency", least);
        mostLatency = nanos("the greatest latency", most);
        require(leastLatency <= mostLatency, "the least latency, %s, is above the greatest, %s", least, most);
    }

    @Override
    public void periods(Duration faulty, Duration healed) {
        requireOpen();
        faultyPeriod = nanos("the faulty period", faulty);
        healedPeriod = nanos("the healed period", healed);
    }

    @Override
    public void maxDrift(double fraction) {
        requireOpen();
        require(fraction >= 0 && fraction <= 0.9, "a clock's drift lies between 0 and 0.9, but got %s", fraction);
        maxDrift = Math.round(fraction * 1e6);
    }

    @Override
    public void invariant(String name, BooleanSupplier condition) {
        requireOpen();
        run.checks().invariant(name, condition);
    }

    @Override
    public void eventually(String name, BooleanSupplier condition) {
        requireOpen();
        run.checks().eventually(name, condition);
    }

    @Override
    public void sometimes(String name, BooleanSupplier condition) {
        requireOpen();
        run.checks().sometimes(name, condition);
    }

    @Override
    public <S, O, R> History<O, R> linearizable(String name, S initial, History.Specification<S, O, R> specification) {
        requireOpen();
        RecordedHistory<S, O, R> history = new RecordedHistory<>(run, name, initial, specification);
        run.checks().linearizable(history);
        return history;
    }

    @Override
    public boolean isHealed() {
        return run.queue().now() >= faultyPeriod;
    }

    /** Ends the declarations, and checks them as a whole. */
    FaultModel seal() {
        sealed = true;
        require(nodes > 0, "the cluster has no nodes; declare some with %s", "cluster.role");
        for (Fault fault : List.of(Fault.LOST_WRITE, Fault.TORN_WRITE)) {
            require(
                    !claimed.contains(fault) || claimed.contains(Fault.CRASH),
                    "%s happens only in a crash, so the cluster must also survive CRASH",
                    fault);
        }
        List<FaultModel.Member> members = new ArrayList<>();
        for (DeclaredRole role : roles) {
            require(role.program != null, "role \"%s\" has no program; give it one with runs", role.name);
            Set<Fault> faults = EnumSet.copyOf(claimed);
            faults.removeAll(role.exempt);
            for (int i = 0; i < role.size; i++) {
                String name = role.size == 1 ? role.name : role.name + "[" + i + "]";
                members.add(new FaultModel.Member(name, roles.indexOf(role), faults));
            }
        }
        return new FaultModel(members, mostLatency, faultyPeriod, maxDrift);
    }

    private void requireOpen() {
        if (sealed) {
            throw new IllegalStateException("the run has begun; declare roles, faults and checks in describe");
        }
    }

    private static long nanos(String what, Duration time) {
        require(
                !time.isNegative() && time.compareTo(LONGEST) <= 0,
                "%s lies between 0 and ten years, but is %s",
                what,
                time);
        return time.toNanos();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the library's dependencies.
    private static void require(boolean holds, String message, Object... values) {
        if (!holds) {
            throw new InputException(String.format(Locale.ROOT, message, values));
        }
    }

    final class DeclaredRole implements Role {
        private final String name;
        private final int first;
        private final int size;
        private final Set<Fault> exempt = EnumSet.noneOf(Fault.class);
        private @Nullable Program program;

        private DeclaredRole(String name, int first, int size) {
            this.name = name;
            this.first = first;
            this.size = size;
        }

        @Override
        public void runs(Program code) {
            requireOpen();
            require(program == null, "role \"%s\" is given two programs", name);
            program = code;
        }

        @Override
        public Role exemptFrom(Fault... faults) {
            requireOpen();
            exempt.addAll(List.of(faults));
            return this;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public int address(int index) {
            if (index < 0 || index >= size) {
                throw new IndexOutOfBoundsException(
                        "role \"" + name + "\" has " + size + " nodes, so none at " + index);
            }
            return first + index;
        }

        @Override
        public boolean isUp(int index) {
            return sealed && run.machine(address(index)).isUp();
        }

        Program program() {
            return Objects.requireNonNull(program);
        }
    }
}
