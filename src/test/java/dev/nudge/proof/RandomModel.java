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
 * A model made from a seed, with cycles, ties, zero latencies, idle gaps and every kind of connection, over up to three
 * phases. What a PE does depends on all that it has seen, so one message out of order changes the digest.
 */
public final class RandomModel implements Scenario {
    final ModelTraits traits;

    /** Whether it must suit the data-driven protocol. */
    final boolean namedReadsOnly;

    private final long seed;

    public RandomModel(long seed, boolean namedReadsOnly) {
        this.seed = seed;
        this.namedReadsOnly = namedReadsOnly;
        this.traits = ModelTraits.of(seed, namedReadsOnly);
    }

    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Group> groups = new ArrayList<>();
        for (int i = traits.groups(); i > 0; i--) {
            groups.add(
                    i > 1 && random.nextBoolean()
                            ? model.pe("pe" + i)
                            : model.group("group" + i, random.nextInt(traits.groupSize() / 3, traits.groupSize()) + 1));
        }
        List<Metric> metrics = List.of(
                model.counter("counter"),
                model.level("level").startingAt(random.nextInt(20)),
                model.histogram("histogram", 1));
        if (seed % 4 == 0) {
            metrics.forEach(metric -> metric.sampledEvery(50));
        }
        List<Pe> pes = groups.stream()
                .flatMap(group -> IntStream.range(0, group.size()).mapToObj(group::get))
                .toList();
        long[] memory = new long[pes.size()];
        if (random.nextInt(4) == 0) {
            model.until(traits.origin() + random.nextInt(traits.isDense() ? 400 : 4000));
        }
        if (seed % 6 == 0) {
            // From the seed and not from the stream, which decides the rest of the model.
            long enough = Math.floorMod(seed / 6, 2 + traits.steps() / 4);
            model.stopWhen(1 + Math.floorMod(seed / 7, 50), () -> model.count(metrics.get(2)) > enough);
        }
        model.output("memory", result -> memory);
        phase(
                model,
                random,
                groups,
                pes,
                index -> new RandomPe(this, memory, index, metrics),
                random.nextInt(5) < 4 ? 1 : random.nextInt(2, 4));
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
            assignCode(random, group, parts.subList(first, first + group.size()), pes.size());
            for (int count = random.nextInt(4) == 0 && first > 0 ? 0 : traits.networks(); count > 0; count--) {
                Network<Object> network = model.network(group, latency(random));
                parts.subList(first, first + group.size()).forEach(part -> part.networks.add(network));
            }
            first += group.size();
        }
        for (int count = random.nextInt(traits.linksPerPe() * pes.size() + 1); count > 0; count--) {
            int from = random.nextInt(pes.size());
            int to = random.nextInt(pes.size());
            Link.Sync sync = sync(random, parts.get(to));
            Link<Object> link =
                    model.link(pes.get(from), pes.get(to), latency(random)).sync(sync);
            parts.get(from).outputs.add(new RandomPe.Output(link));
            (sync == Link.Sync.SAMPLED ? parts.get(to).sampled : parts.get(to).inputs).add(link);
        }
        // A facility has a link from each writer to each reader, which is too many in a large model.
        if (!namedReadsOnly && traits.linksPerPe() > 0 && pes.size() < 40 && random.nextInt(3) == 0) {
            share(model.facility("bus", latency(random)), random, pes, parts);
        }
        model.phase("phase" + left);
        if (left > 1) {
            model.then(() -> phase(model, random, groups, pes, maker, left - 1));
        }
    }

    private void assignCode(SplittableRandom random, Group group, List<RandomPe> members, int pes) {
        boolean handlers = random.nextInt(100) < traits.handlerPercent();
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
            member.stepsLeft = random.nextInt(4 + 2 * traits.steps() / pes);
            member.burst = random.nextInt(20 * pes) == 0 ? random.nextInt(8 * traits.steps()) : 0;
            if (traits.handlerPercent() < 100 && random.nextInt(Math.max(25, pes)) == 0) {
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

    private long latency(SplittableRandom random) {
        return traits.latencies()[random.nextInt(traits.latencies().length)];
    }
}
