package dev.nudge.models.queueing.data;

import dev.nudge.text.cell.CellException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What is kept of a log's rows. An entry is a row, numbered in order of time. Nothing changes once it is sorted. */
public final class LogEntries {
    private static final int MOST = 1_000_000_000;

    /** Rows are put in order as they come while that moves no more than so many for each, which spares an index. */
    private static final int MOVES_A_ROW = 32;

    private static final int CLASSES_A_BLOCK = 1 << 12;

    private final DoubleList offsets = new DoubleList();

    /** These are empty if the log does not give them. */
    private final DoubleList services = new DoubleList();

    private final DoubleList counts = new DoubleList();
    private final List<byte[]> classes = new ArrayList<>();
    private final BitSet classesSeen = new BitSet();
    private TimeOrder order = new TimeOrder(offsets);
    private long movesLeft;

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
        return classAt(order.indexAt(entry));
    }

    /** The classes that any entry has. */
    public IntStream classes() {
        return classesSeen.stream();
    }

    DoubleStream offsets() {
        return offsets.stream();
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
        if (size() > classes.size() * CLASSES_A_BLOCK) {
            classes.add(new byte[CLASSES_A_BLOCK]);
        }
        putClass(size() - 1, index);
        classesSeen.set(index);
    }

    /** Ends a row, and moves it back past later ones if the log is nearly in order. */
    void place() {
        int last = size() - 1;
        int index = last;
        movesLeft += MOVES_A_ROW;
        while (index > 0 && movesLeft > 0 && offsets.get(index - 1) > offsets.get(last)) {
            index--;
            movesLeft--;
        }
        offsets.moveLastTo(index);
        services.moveLastTo(index);
        counts.moveLastTo(index);
        if (hasClasses()) {
            int moved = classAt(last);
            for (int at = last; at >= index; at--) {
                putClass(at, at == index ? moved : classAt(at - 1));
            }
        }
    }

    void clear() {
        movesLeft = 0;
        offsets.clear();
        services.clear();
        counts.clear();
    }

    void sort() {
        order = new TimeOrder(offsets);
    }

    private int classAt(int index) {
        return classes.get(index / CLASSES_A_BLOCK)[index % CLASSES_A_BLOCK];
    }

    private void putClass(int index, int customerClass) {
        classes.get(index / CLASSES_A_BLOCK)[index % CLASSES_A_BLOCK] = (byte) customerClass;
    }
}
