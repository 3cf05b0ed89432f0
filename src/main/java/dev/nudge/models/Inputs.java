package dev.nudge.models;

import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import java.util.ArrayList;
import java.util.List;

/** Reads a fixed number of values from each of some links, by plain reads in turn or by multi-reads as they come. */
record Inputs(List<Link<Double>> links, int each, boolean multi) {
    /** Sending and receiving take time on a multicomputer. */
    static final long LATENCY = 100;

    static final long READ_COST = 10;

    static boolean multi(Parameters parameters) {
        return parameters.choice("read", "plain", "multi").equals("multi");
    }

    /** Fills in the values, by link and then in the order sent. */
    void readInto(ProcessContext pe, double[][] values) {
        if (multi) {
            readAsTheyCome(pe, values);
            return;
        }
        for (int link = 0; link < links.size(); link++) {
            for (int nth = 0; nth < each; nth++) {
                values[link][nth] = pe.readDouble(links.get(link));
                pe.hold(READ_COST);
            }
        }
    }

    /** A neighbour may already be a step ahead, so a link that has given its share is left out. */
    private void readAsTheyCome(ProcessContext pe, double[][] values) {
        List<Link<Double>> open = new ArrayList<>(links);
        int[] taken = new int[links.size()];
        while (!open.isEmpty()) {
            Message<Double> message = pe.readAny(open);
            int link = links.indexOf(message.link());
            values[link][taken[link]++] = message.doubleValue();
            if (taken[link] == each) {
                open.remove(message.link());
            }
            pe.hold(READ_COST);
        }
    }
}
