package dev.nudge.models.queueing.data;

import dev.nudge.text.cell.CellException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What is kept of a log's rows. An entry is a row, numbered in order of time. Nothing changes once it is sorted. */
public final class LogEntries {
    private static final int MOST = 1_000_000_000;

    private final DoubleList offsets = new DoubleList();

    /** These are empty if the log does not give them. */
    private final DoubleList services = new DoubleList();

    private final DoubleList counts = new DoubleList();
    private byte[] classes = new byte[0];
    private final BitSet classesSeen = new BitSet();
    private TimeOrder order = new TimeOrder(offsets);

    LogEntries() {}

    public int size() {
        return offsets.size();
    }

    /** An entry's distance from the start of the log, in the log's unit. */
    public double offset(int entry) {
        return offsets.get(order.indexAt(entry));
    }

    /** How many arrivals an entry stands for. */
    public long count(int entry) {
        return counts.size() == 0 ? 1 : (long) counts.get(order.indexAt(entry));
    }

    /** How many they all stand for. */
    public double arrivals() {
        return counts.size() == 0 ? size() : counts.stream().sum();
    }

    public boolean hasServices() {
        return services.size() > 0;
    }

    public double service(int entry) {
        return services.get(order.indexAt(entry));
    }

    public DoubleStream services() {
        return services.stream();
    }

    public boolean hasClasses() {
        return !classesSeen.isEmpty();
    }

    public int customerClass(int entry) {
        return classes[order.indexAt(entry)];
    }

    /** The classes that any entry has. */
    public IntStream classes() {
        return classesSeen.stream();
    }

    /** The offsets in the order of the file. */
    DoubleList asWritten() {
        return offsets;
    }

    /** Adds a row, which the setters then describe. */
    void add(double offset) {
        if (size() == MOST) {
            throw new CellException("the log has more than the limit of " + MOST + " rows");
        }
        offsets.add(offset);
    }

    void setService(double service) {
        services.add(service);
    }

    void setCount(double count) {
        counts.add(count);
    }

    void setClass(int index) {
        if (size() > classes.length) {
            classes = Arrays.copyOf(classes, 2 * size());
        }
        classes[size() - 1] = (byte) index;
        classesSeen.set(index);
    }

    void clear() {
        offsets.clear();
        services.clear();
        counts.clear();
    }

    void sort() {
        order = new TimeOrder(offsets);
    }
}
