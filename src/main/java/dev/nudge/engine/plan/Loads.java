package dev.nudge.engine.plan;

import java.util.Arrays;
import java.util.PriorityQueue;

/** Arithmetic on arrays of loads. */
final class Loads {
    private Loads() {}

    static double total(float[] load) {
        double sum = 0;
        for (float share : load) {
            sum += share;
        }
        return sum;
    }

    static float heaviest(float[] load) {
        float heaviest = 0;
        for (float share : load) {
            heaviest = share > heaviest ? share : heaviest;
        }
        return heaviest;
    }

    /** The load of each group, given the group of each item. */
    static float[] byGroup(float[] load, int[] groupOf, int groups) {
        double[] sums = new double[groups];
        for (int item = 0; item < load.length; item++) {
            sums[groupOf[item]] += load[item];
        }
        float[] rounded = new float[groups];
        for (int group = 0; group < groups; group++) {
            rounded[group] = (float) sums[group];
        }
        return rounded;
    }

    /** Splits items, in their order, into pieces of about equal load, none empty. Returns the piece of each. */
    static int[] split(float[] load, int pieces) {
        int[] pieceOf = new int[load.length];
        double remaining = total(load);
        double filled = 0;
        int piece = 0;
        for (int item = 0; item < load.length; item++) {
            int piecesLeft = pieces - piece;
            boolean full = (filled + load[item] / 2.0) * piecesLeft > remaining;
            if (piecesLeft > 1 && filled > 0 && (full || load.length - item < piecesLeft)) {
                piece++;
                remaining -= filled;
                filled = 0;
            }
            filled += load[item];
            pieceOf[item] = piece;
        }
        return pieceOf;
    }

    /**
     * About the least that the heaviest bin can hold, if items may go in any bin. The large items are placed, largest
     * first, each in the lightest bin. The small ones are taken to fill the gaps.
     */
    static double packed(float[] load, int bins) {
        double mean = total(load) / bins;
        float[] large = new float[(int) Math.min(load.length, 16L * bins)];
        int count = 0;
        for (float share : load) {
            if (share > mean / 10) {
                large[count++] = share;
            }
        }
        Arrays.sort(large, 0, count);
        PriorityQueue<Double> filled = new PriorityQueue<>();
        double heaviest = mean;
        while (count > 0) {
            double bin = large[--count] + (filled.size() < bins ? 0 : filled.remove());
            filled.add(bin);
            heaviest = Math.max(heaviest, bin);
        }
        return heaviest;
    }
}
