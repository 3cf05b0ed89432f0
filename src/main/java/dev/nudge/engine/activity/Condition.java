package dev.nudge.engine.activity;

import dev.nudge.Awaitable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any or all of several things. It listens to them only until its wait ends, so that a signal that is seldom fired does not
 * collect the conditions of a whole run. A later wait makes it listen again.
 */
final class Condition extends Occurrence<List<Awaitable<?>>> {
    private static final int MOST_DESCRIBED = 6;

    private final class Operand extends Waiter {
        final Awaitable<?> given;
        final Occurrence<?> occurrence;

        Operand(Awaitable<?> given) {
            this.given = given;
            this.occurrence = agenda.occurrenceOf(given);
        }

        @Override
        @Nullable
        Task occurred() {
            if (--missing == 0 && isPending()) {
                trigger();
            }
            return null;
        }
    }

    private final List<Operand> operands;
    private final boolean all;
    private int missing;
    private boolean listening;

    Condition(Agenda agenda, Collection<? extends Awaitable<?>> awaitables, boolean all) {
        super(agenda);
        this.all = all;
        this.operands = new ArrayList<>(awaitables.size());
        for (Awaitable<?> awaitable : awaitables) {
            operands.add(new Operand(awaitable));
        }
        listen();
    }

    @Override
    protected List<Awaitable<?>> result() {
        List<Awaitable<?>> done = new ArrayList<>(operands.size());
        for (Operand operand : operands) {
            if (operand.occurrence.hasOccurred()) {
                done.add(operand.given);
            }
        }
        return Collections.unmodifiableList(done);
    }

    @Override
    boolean hasOccurred() {
        return super.hasOccurred() || (isPending() && result().size() >= needed());
    }

    @Override
    void prepareToWait() {
        super.prepareToWait();
        if (isPending() && !listening) {
            listen();
        }
    }

    @Override
    protected void processed() {
        stopListening();
    }

    @Override
    protected void cancelled() {
        waitEnded();
    }

    @Override
    protected void waitEnded() {
        stopListening();
        operands.forEach(operand -> operand.occurrence.endWait());
    }

    @Override
    public List<Occurrence<?>> pendingParts() {
        return operands.stream()
                .<Occurrence<?>>map(operand -> operand.occurrence)
                .filter(part -> !part.hasOccurred())
                .toList();
    }

    @Override
    public boolean needsAllParts() {
        return all;
    }

    @Override
    protected String describeWait() {
        List<String> awaited =
                pendingParts().stream().map(Occurrence::describeWait).toList();
        String word = all ? " and " : " or ";
        return String.join(word, awaited.subList(0, Math.min(awaited.size(), MOST_DESCRIBED)))
                + (awaited.size() > MOST_DESCRIBED ? word + (awaited.size() - MOST_DESCRIBED) + " more" : "");
    }

    @Override
    public String toString() {
        return (all ? "all" : "any") + " of " + operands.size() + " things";
    }

    private int needed() {
        return all ? operands.size() : Math.min(1, operands.size());
    }

    private void listen() {
        listening = true;
        missing = needed();
        for (Operand operand : operands) {
            operand.occurrence.prepareToWait();
            if (operand.occurrence.isProcessed()) {
                operand.occurrence.foundDone();
                missing--;
            } else {
                operand.occurrence.add(operand);
            }
        }
        if (missing <= 0) {
            trigger();
        }
    }

    private void stopListening() {
        listening = false;
        operands.forEach(Waiter::leave);
    }
}
