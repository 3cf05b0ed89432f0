package dev.nudge.engine.plan.graph;

/** A binary heap of vertices with the greatest gain on top. Among equals, the latest to change tends to come first. */
final class GainHeap {
    private final float[] gain;
    private final int[] heap;

    /** By vertex, its index in the heap. Indices start at 1, so 0 means absent. */
    private final int[] indexOf;

    private int size;

    /** @param gain by vertex; whoever changes the gain of a vertex in the heap must then {@link #offer} it */
    GainHeap(float[] gain) {
        this.gain = gain;
        heap = new int[gain.length + 1];
        indexOf = new int[gain.length];
    }

    boolean isEmpty() {
        return size == 0;
    }

    float bestGain() {
        return size == 0 ? Float.NEGATIVE_INFINITY : gain[heap[1]];
    }

    /** Adds a vertex, or moves it to suit its new gain. */
    void offer(int vertex) {
        int index = indexOf[vertex] == 0 ? ++size : indexOf[vertex];
        while (index > 1 && gain[heap[index / 2]] <= gain[vertex]) {
            put(heap[index / 2], index);
            index /= 2;
        }
        siftDown(vertex, index);
    }

    int poll() {
        int best = heap[1];
        int last = heap[size--];
        siftDown(last, 1);
        indexOf[best] = 0;
        return best;
    }

    void clear() {
        while (size > 0) {
            indexOf[heap[size--]] = 0;
        }
    }

    private void siftDown(int vertex, int index) {
        for (int child = 2 * index; child <= size; child = 2 * index) {
            if (child < size && gain[heap[child + 1]] > gain[heap[child]]) {
                child++;
            }
            if (gain[heap[child]] <= gain[vertex]) {
                break;
            }
            put(heap[child], index);
            index = child;
        }
        put(vertex, index);
    }

    private void put(int vertex, int index) {
        heap[index] = vertex;
        indexOf[vertex] = index;
    }
}
