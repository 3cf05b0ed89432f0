package dev.nudge.proof;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Small clusters of PEs, with short links inside each and long ones between them: the shape for which a window has groups of
 * several PEs. Each cluster has a handler that feeds links, and two processes that read in every way.
 */
record RandomClusters(long seed) implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        int clusters = random.nextInt(3, 14);
        int far = random.nextInt(8, 40);
        Group feeders = model.group("feeder", clusters);
        Group readers = model.group("reader", 2 * clusters);
        Network<Long> network = model.network(readers, far + random.nextInt(10));
        List<List<Link<Long>>> fed = lists(clusters);
        List<List<Link<Long>>> inputs = lists(readers.size());
        List<Link<Long>> onward = new ArrayList<>();
        for (int reader = 0; reader < readers.size(); reader++) {
            for (int nth = 0; nth < 3; nth++) {
                int feeder = nth == 2 ? reader / 2 : random.nextInt(clusters);
                long latency = nth == 2 ? random.nextInt(3) : far + random.nextInt(2 * far);
                Link<Long> link = model.link(feeders.get(feeder), readers.get(reader), latency);
                fed.get(feeder).add(link);
                inputs.get(reader).add(link);
            }
        }
        for (int reader = 0; reader < readers.size(); reader++) {
            onward.add(model.link(readers.get(reader), readers.get(reader ^ 1), random.nextInt(3)));
            inputs.get(reader ^ 1).add(onward.getLast());
        }
        model.until(14L * far);

        feeders.handler(pe -> pe.timer(0, 0L), (pe, timer) -> {
            for (Link<Long> link : fed.get(pe.index())) {
                if (pe.random().nextInt(far) < 4) {
                    pe.send(link, pe.now());
                }
            }
            pe.timer(pe.random().nextInt(8), 0L);
        });
        readers.server(pe -> {
            List<Link<Long>> own = inputs.get(pe.index());
            while (true) {
                switch (pe.random().nextInt(9)) {
                    case 0, 1 -> pe.read(own.getFirst());
                    case 2, 3 -> pe.readAny(own.subList(1, own.size()));
                    case 4 -> pe.readAny(own.subList(1, own.size()), pe.random().nextInt(far));
                    case 5 -> pe.receive(network, pe.random().nextInt(4));
                    case 6 ->
                        pe.send(
                                network,
                                pe.random().nextInt(readers.size()),
                                pe.now(),
                                pe.random().nextInt(far));
                    case 7 -> pe.send(onward.get(pe.index()), pe.now());
                    default -> pe.hold(pe.random().nextInt(3));
                }
            }
        });
    }

    private static List<List<Link<Long>>> lists(int count) {
        return Stream.<List<Link<Long>>>generate(ArrayList::new).limit(count).toList();
    }
}
