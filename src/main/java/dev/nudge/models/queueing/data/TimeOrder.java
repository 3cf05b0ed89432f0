package dev.nudge.models.queueing.data;

import java.util.Arrays;

/** The indices of a list of times in order of time, and in their own order where times are equal. */
final class TimeOrder {
    private final DoubleList times;

    /** Empty if the times are in order already. */
    private final int[] indices;

    private int[] spare = new int[0];

    TimeOrder(DoubleList times) {
        this.times = times;
        int ordered = 1;
        while (ordered < times.size() && times.get(ordered - 1) <= times.get(ordered)) {
            ordered++;
        }
        indices = new int[ordered >= times.size() ? 0 : times.size()];
        Arrays.setAll(indices, index -> index);
        sort(0, indices.length);
        spare = new int[0];
    }

    int indexAt(int rank) {
        return indices.length == 0 ? rank : indices[rank];
    }

    /** A merge sort, since the JDK sorts by a key only what is boxed. Most logs are nearly in order, and need little merging. */
    private void sort(int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sort(from, middle);
        sort(middle, to);
        int first = middle;
        while (first > from && times.get(indices[first - 1]) > times.get(indices[middle])) {
            first--;
        }
        int count = middle - first;
        if (count > spare.length) {
            spare = new int[Math.min(2 * count, indices.length / 2)];
        }
        System.arraycopy(indices, first, spare, 0, count);
        int left = 0;
        int right = middle;
        for (int into = first; left < count; into++) {
            boolean takesRight = right < to && times.get(indices[right]) < times.get(spare[left]);
            indices[into] = takesRight ? indices[right++] : spare[left++];
        }
    }
}
