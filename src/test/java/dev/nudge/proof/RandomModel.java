package dev.nudge.proof;

import dev.nudge.Facility;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A small, nasty model made from a seed: cycles, ties, zero latencies, idle gaps and every kind of connection, over up to
 * three phases. What a PE does depends on all that it has seen, so one message out of order changes the digest.
 *
 * @param namedReadsOnly whether it must suit the data-driven protocol
 */
public record RandomModel(long seed, boolean namedReadsOnly) implements Scenario {
    private static final long[] LATENCIES = {0, 1, 1, 1, 2, 3, 5, 10, 10, 40};

    /** Whether its PEs may pause for 10^12 ticks. */
    public boolean hasGaps() {
        return seed % 5 == 0;
    }

    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Group> groups = new ArrayList<>();
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            groups.add(random.nextBoolean() ? model.pe("pe" + i) : model.group("group" + i, random.nextInt(1, 7)));
        }
        List<Metric> metrics = List.of(
                model.counter("counter"),
                model.level("level").startingAt(random.nextInt(20)),
                model.histogram("histogram", 1));
        List<Pe> pes = groups.stream()
                .flatMap(group -> IntStream.range(0, group.size()).mapToObj(group::get))
                .toList();
        long[] memory = new long[pes.size()];
        if (random.nextInt(3) == 0) {
            model.until(random.nextInt(400));
        }
        model.output("memory", result -> memory);
        phase(
                model,
                random,
                groups,
                pes,
                index -> new RandomPe(this, memory, index, metrics),
                random.nextInt(5) < 3 ? 1 : random.nextInt(2, 4));
    }

    private void phase(
            Model model,
            SplittableRandom random,
            List<Group> groups,
            List<Pe> pes,
            IntFunction<RandomPe> maker,
            int left) {
        List<RandomPe> parts = IntStream.range(0, pes.size()).mapToObj(maker).toList();
        int first = 0;
        for (Group group : groups) {
            cast(random, group, parts.subList(first, first + group.size()));
            for (int count = namedReadsOnly ? 0 : random.nextInt(-1, 3); count > 0; count--) {
                Network<Object> network = model.network(group, latency(random));
                parts.subList(first, first + group.size()).forEach(part -> part.networks.add(network));
            }
            first += group.size();
        }
        for (int count = random.nextInt(3 * pes.size() + 2); count > 0; count--) {
            int from = random.nextInt(pes.size());
            int to = random.nextInt(pes.size());
            Link.Sync sync = sync(random, parts.get(to));
            Link<Object> link =
                    model.link(pes.get(from), pes.get(to), latency(random)).sync(sync);
            parts.get(from).outputs.add(new RandomPe.Output(link));
            (sync == Link.Sync.SAMPLED ? parts.get(to).sampled : parts.get(to).inputs).add(link);
        }
        if (!namedReadsOnly && random.nextInt(3) == 0) {
            share(model.facility("bus", latency(random)), random, pes, parts);
        }
        model.phase("phase" + left);
        if (left > 1) {
            model.then(() -> phase(model, random, groups, pes, maker, left - 1));
        }
    }

    private void cast(SplittableRandom random, Group group, List<RandomPe> members) {
        boolean handlers = !namedReadsOnly && random.nextInt(5) < 2;
        if (handlers) {
            group.handler(
                    pe -> members.get(pe.index()).start(pe),
                    (pe, message) -> members.get(pe.index()).handle(pe, message));
        } else {
            group.server(pe -> members.get(pe.index()).run(pe));
        }
        for (int index = 0; index < members.size(); index++) {
            RandomPe member = members.get(index);
            member.isProcess = !handlers;
            member.fuel = random.nextInt(60);
            member.burst = random.nextInt(150) == 0 ? 5000 : 0;
            if (random.nextInt(25) == 0) {
                member.isProcess = true;
                group.get(index).process(member::run);
            }
        }
    }

    private void share(Facility<Object> facility, SplittableRandom random, List<Pe> pes, List<RandomPe> parts) {
        for (int index = 0; index < pes.size(); index++) {
            RandomPe part = parts.get(index);
            if (random.nextInt(3) == 0) {
                part.written = facility.writer(pes.get(index));
            }
            if (random.nextInt(3) == 0) {
                Link.Sync sync = sync(random, part);
                part.read = facility.reader(pes.get(index), sync);
                part.samplesFacility = sync == Link.Sync.SAMPLED;
            }
        }
    }

    private Link.Sync sync(SplittableRandom random, RandomPe reader) {
        return switch (random.nextInt(8)) {
            case 0 -> Link.Sync.POKES;
            case 1 -> Link.Sync.APPOINTMENTS;
            case 2 -> reader.isProcess && !namedReadsOnly ? Link.Sync.SAMPLED : Link.Sync.DEFAULT;
            default -> Link.Sync.DEFAULT;
        };
    }

    private static long latency(SplittableRandom random) {
        return LATENCIES[random.nextInt(LATENCIES.length)];
    }
}
