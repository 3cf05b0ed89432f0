package dev.nudge.tools.explore.run;

import dev.nudge.InputException;
import dev.nudge.explore.History;
import dev.nudge.explore.Node;
import dev.nudge.tools.explore.history.Invocation;
import dev.nudge.tools.explore.history.Linearizability;
import dev.nudge.tools.explore.history.Linearizability.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@link History} of one run. */
final class RecordedHistory<S, O, R> implements History<O, R> {
    private final ClusterRun run;
    private final String name;
    private final S initial;
    private final Specification<S, O, R> specification;
    private final List<RecordedCall> calls = new ArrayList<>();
    private long budget = 1_000_000;
    private long moments;

    RecordedHistory(ClusterRun run, String name, S initial, Specification<S, O, R> specification) {
        this.run = run;
        this.name = name;
        this.initial = initial;
        this.specification = specification;
    }

    @Override
    public Call<R> call(Node node, O operation) {
        run.requireLiveCaller();
        calls.add(new RecordedCall(node.address(), operation));
        if (run.log().isOn()) {
            run.log().add(LogEntry.Kind.OPERATION, node.address(), "calls " + operation);
        }
        return calls.getLast();
    }

    @Override
    public History<O, R> budget(long steps) {
        if (steps < 1) {
            throw new InputException("the budget of history \"" + name + "\" must be at least 1, but is " + steps);
        }
        budget = steps;
        return this;
    }

    String name() {
        return name;
    }

    /** Reports a violation if there is one. Returns whether the checker came to an answer. */
    boolean check() {
        List<Invocation<O, R>> history = calls.stream()
                .filter(call -> !call.ended || call.result != null)
                .map(call -> new Invocation<O, R>(call.operation, call.called, call.returned, call.result))
                .toList();
        Specification<S, O, R> watched = (state, operation) -> {
            run.showProgress();
            return specification.apply(state, operation);
        };
        Verdict verdict = Linearizability.check(history, initial, watched, budget);
        if (verdict instanceof Verdict.Violated(long called)) {
            calls.stream().filter(call -> call.called == called).forEach(RecordedCall::blame);
        }
        return !(verdict instanceof Verdict.Undecided);
    }

    private final class RecordedCall implements Call<R> {
        private final int node;
        private final O operation;
        private final long called = moments++;
        private boolean ended;
        private @Nullable R result;
        private long returned;
        private long endTime;
        private int logSize;

        RecordedCall(int node, O operation) {
            this.node = node;
            this.operation = operation;
        }

        @Override
        public void returned(R value) {
            end(Objects.requireNonNull(value, "a result cannot be null"));
        }

        @Override
        public void failed() {
            end(null);
        }

        private void end(@Nullable R value) {
            run.requireLiveCaller();
            if (ended) {
                throw new IllegalStateException("the call of " + operation + " has ended already");
            }
            ended = true;
            result = value;
            returned = moments++;
            endTime = run.queue().now();
            if (run.log().isOn()) {
                run.log()
                        .add(
                                LogEntry.Kind.OPERATION,
                                node,
                                operation + (value == null ? " fails" : " returns " + value));
                logSize = run.log().size();
            }
        }

        private void blame() {
            String detail = "no order of the operations lets " + operation + " return " + result;
            run.violate(new Violation(Violation.Kind.LINEARIZABLE, name, endTime, node, detail, null), logSize);
        }
    }
}
