package dev.nudge.perf.workloads;

import dev.nudge.models.queueing.document.Node;
import java.util.SplittableRandom;

/** Layers of two-input gates with a delay of one tick: a lookahead of one, many ties, and a zero-delay timer to settle. */
final class Circuit extends LinkedModel {
    private static final int WIDTH = 512;
    private static final int LAYERS = 40;
    private static final long PERIOD = 50;
    private static final long CLOCK = 0;
    private static final long SETTLE = 1;

    private final boolean[] isXor = new boolean[WIDTH * LAYERS];
    private final boolean[] high = new boolean[WIDTH * LAYERS];
    private final boolean[] settling = new boolean[WIDTH * LAYERS];
    private final int[] highInputs = new int[WIDTH * LAYERS];

    Circuit() {
        super(WIDTH * LAYERS, 500 * PERIOD);
        SplittableRandom random = new SplittableRandom(1);
        for (int gate = WIDTH; gate < WIDTH * LAYERS; gate++) {
            isXor[gate] = random.nextInt(5) < 3;
            for (int input = 0; input < 2; input++) {
                int layer = Math.max(0, gate / WIDTH - (random.nextInt(8) == 0 ? 2 : 1));
                edges.get(layer * WIDTH + (gate + random.nextInt(32)) % WIDTH).add(new Edge(gate, 1));
            }
        }
    }

    @Override
    void start(Node node) {
        if (node.index() < WIDTH) {
            node.timer(1, CLOCK);
        }
    }

    @Override
    void onMessage(Node node, Object change) {
        int gate = node.index();
        highInputs[gate] += (int) (long) (Long) change;
        if (!settling[gate]) {
            settling[gate] = true;
            node.timer(0, SETTLE);
        }
    }

    @Override
    void onTimer(Node node, long tag) {
        int gate = node.index();
        if (tag == CLOCK) {
            node.timer(PERIOD, CLOCK);
            drive(node, new SplittableRandom(node.now() * WIDTH + gate).nextBoolean());
        } else {
            settling[gate] = false;
            drive(node, isXor[gate] ? highInputs[gate] == 1 : highInputs[gate] > 0);
        }
    }

    private void drive(Node node, boolean value) {
        int gate = node.index();
        if (high[gate] != value) {
            high[gate] = value;
            for (int edge = 0; edge < edges.get(gate).size(); edge++) {
                node.send(edge, value ? 1L : -1L);
            }
        }
    }
}
