package dev.nudge.engine.spec;

import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Handler;
import dev.nudge.InputException;
import dev.nudge.Pe;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The members of a network: one or more groups or single PEs, indexed through them all in order. */
record GroupUnion(List<Members> parts) implements Group {
    GroupUnion {
        if (parts.isEmpty()) {
            throw new InputException("a network needs at least one group");
        }
        List<Members> byId = parts.stream()
                .filter(part -> part.size() > 0)
                .sorted(Comparator.comparingInt(Members::first))
                .toList();
        for (int i = 1; i < byId.size(); i++) {
            if (byId.get(i).first() < byId.get(i - 1).first() + byId.get(i - 1).size()) {
                throw new InputException(byId.get(i).get(0).name() + " joins a network twice");
            }
        }
    }

    @Override
    public String name() {
        return parts.stream().map(Group::name).collect(Collectors.joining(", "));
    }

    @Override
    public int size() {
        return parts.stream().mapToInt(Group::size).sum();
    }

    @Override
    public Pe get(int index) {
        int rest = index;
        for (Members part : parts) {
            if (rest >= 0 && rest < part.size()) {
                return part.get(rest);
            }
            rest -= part.size();
        }
        throw new InputException("\"" + name() + "\" have " + size() + " members, and none at index " + index);
    }

    @Override
    public void process(Body body) {
        parts.forEach(part -> part.process(body));
    }

    @Override
    public void server(Body body) {
        parts.forEach(part -> part.server(body));
    }

    @Override
    public <T> void handler(Consumer<Context> start, Handler<T> handler) {
        parts.forEach(part -> part.handler(start, handler));
    }

    @Override
    public <T> void handlerPerPe(Function<Context, ? extends Handler<T>> start) {
        parts.forEach(part -> part.handlerPerPe(start));
    }
}
