package dev.nudge.tools.explore.node;

import dev.nudge.explore.Disk;
import dev.nudge.tools.explore.run.Injector;
import java.util.List;
import java.util.Objects;

/** A machine's disk, as one of its nodes sees it. Once that node has stopped, it can change nothing. */
final class NodeDisk implements Disk {
    private final RunningNode node;
    private final Machine machine;
    private final Injector injector;

    NodeDisk(RunningNode node, Machine machine, Injector injector) {
        this.node = node;
        this.machine = machine;
        this.injector = injector;
    }

    @Override
    public <T> List<T> read(String file, Class<T> type) {
        return machine.disk().read(file).stream().map(type::cast).toList();
    }

    @Override
    public void append(String file, Object record) {
        node.requireRunning();
        machine.disk().change(file, Integer.MAX_VALUE, Objects.requireNonNull(record, "a record cannot be null"));
    }

    @Override
    public void write(String file, Object record) {
        node.requireRunning();
        machine.disk().change(file, 0, Objects.requireNonNull(record, "a record cannot be null"));
    }

    @Override
    public void truncate(String file, int size) {
        node.requireRunning();
        if (size < 0) {
            throw new IllegalArgumentException("file \"" + file + "\" cannot be cut to " + size + " records");
        }
        machine.disk().change(file, size, null);
    }

    @Override
    public void sync() {
        node.requireRunning();
        injector.beforeSync(machine);
        machine.disk().sync();
    }
}
