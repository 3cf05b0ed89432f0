package dev.nudge.engine.run.random;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Walker's alias method, which draws from a discrete distribution in one step. Many tables give the same distribution but
 * other draws. This is the one that Smith's construction gives ("How to sample from a probability distribution", 2002).
 */
final class AliasTable {
    private final long[] threshold;
    private final int[] alias;

    /** The number of weights is a power of two. */
    AliasTable(double[] weights) {
        int size = weights.length;
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        double mean = total / size;
        double[] fill = Arrays.stream(weights).map(weight -> weight / mean).toArray();

        // Puts the slots that are short of a full share before those that have one.
        int[] order = IntStream.range(0, size).toArray();
        int taker = 0;
        int giver = size - 1;
        while (taker <= giver) {
            if (fill[order[taker]] < 1) {
                taker++;
            } else if (fill[order[giver]] >= 1) {
                giver--;
            } else {
                swap(order, taker, giver);
            }
        }

        // Tops up each short slot, from the last back. A giver that is left short is topped up next.
        threshold = new long[size];
        alias = IntStream.range(0, size).toArray();
        for (giver = taker--; taker >= 0 && giver < size; ) {
            int slot = order[taker];
            threshold[slot] = (long) ((fill[slot] - 0.5) * 0x1p64);
            alias[slot] = order[giver];
            fill[order[giver]] -= 1 - fill[slot];
            if (fill[order[giver]] < 1) {
                swap(order, taker, giver++);
            } else {
                taker--;
            }
        }
    }

    /** The low bits choose a slot, and all of them choose between the slot and its alias. */
    int draw(long bits) {
        int slot = (int) bits & (alias.length - 1);
        return bits < threshold[slot] ? slot : alias[slot];
    }

    private static void swap(int[] values, int one, int other) {
        int value = values[one];
        values[one] = values[other];
        values[other] = value;
    }
}
