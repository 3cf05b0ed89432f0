package dev.nudge.engine.context;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Container;
import dev.nudge.Context;
import dev.nudge.Resource;
import dev.nudge.Signal;
import dev.nudge.Store;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.resource.PeContainer;
import dev.nudge.engine.activity.resource.PeResource;
import dev.nudge.engine.activity.resource.PeSignal;
import dev.nudge.engine.activity.resource.PeStore;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** The calls of a {@link Context} that make activities and what they wait for. */
interface ActivityCalls extends Context {
    /** Checks the caller, and returns the running PE's agenda, which the first call makes. */
    Agenda agenda();

    @Override
    default Activity spawn(String name, Body body) {
        return agenda().spawn(name, body, false);
    }

    @Override
    default Activity spawnServer(String name, Body body) {
        return agenda().spawn(name, body, true);
    }

    @Override
    default Awaitable<Long> timeout(long delay) {
        return agenda().timeout(delay, null);
    }

    @Override
    default Awaitable<Long> schedule(long delay, Consumer<Context> action) {
        return agenda().timeout(delay, Objects.requireNonNull(action));
    }

    @Override
    default void atEndOfInstant(Consumer<Context> action) {
        agenda().atEndOfInstant(Objects.requireNonNull(action));
    }

    @Override
    default Awaitable<List<Awaitable<?>>> anyOf(Collection<? extends Awaitable<?>> awaitables) {
        return agenda().anyOf(awaitables);
    }

    @Override
    default Awaitable<List<Awaitable<?>>> allOf(Collection<? extends Awaitable<?>> awaitables) {
        return agenda().allOf(awaitables);
    }

    @Override
    default Resource resource(String name, int capacity) {
        return new PeResource(agenda(), name, capacity);
    }

    @Override
    default <T> Store<T> store(String name, int capacity) {
        return new PeStore<>(agenda(), name, capacity, null);
    }

    @Override
    default <T> Store<T> store(String name, int capacity, Comparator<? super T> order) {
        return new PeStore<>(agenda(), name, capacity, Objects.requireNonNull(order));
    }

    @Override
    default Container container(String name, long capacity, long level) {
        return new PeContainer(agenda(), name, capacity, level);
    }

    @Override
    default Signal signal(String name) {
        return new PeSignal(agenda(), name);
    }
}
