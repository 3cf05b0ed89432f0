package dev.nudge.engine.protocol;

import dev.nudge.Link;
import dev.nudge.Protocol;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.run.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** Puts together a worker's protocol from the run's choice and the links' own. */
public final class Synchronisers {
    private Synchronisers() {}

    /** The protocols that move in steps, and the one that has no bounds, have no use for a link's choice. */
    public static Synchroniser of(Protocol protocol, Settings settings, ProtocolContext context) {
        return switch (protocol) {
            case WINDOW ->
                settings.bounds() == Protocol.Bounds.GLOBAL ? new GlobalWindows(context) : new DistanceWindows(context);
            case QUANTUM -> new Quanta(context, settings.jumps());
            case DATA_DRIVEN -> new DataDriven();
            default -> linkByLink(protocol, settings, context);
        };
    }

    private static Synchroniser linkByLink(Protocol chosen, Settings settings, ProtocolContext context) {
        List<Synchroniser> parts = new ArrayList<>();
        for (Protocol protocol : Protocol.values()) {
            ProtocolContext share =
                    context.only(channel -> channel.leaf() == null && protocolOf(channel, chosen) == protocol);
            if (share.hasChannels()) {
                parts.add(
                        switch (protocol) {
                            case POKE_EAGER -> new EagerPokes(share);
                            case NULL_MESSAGE -> new NullMessages(share, false);
                            case NULL_CANCEL -> new NullMessages(share, true);
                            case APPOINTMENT -> new Appointments(share);
                            default -> new Pokes(share);
                        });
            }
        }
        for (InputChannel input : context.inputs()) {
            if (input.channel().leaf() != null) {
                parts.add(new CombinedPokes(
                        context.only(channel -> channel.id() == input.channel().id()), settings));
            }
        }
        return parts.size() == 1 ? parts.getFirst() : new Mixed(parts);
    }

    private static Protocol protocolOf(Channel channel, Protocol chosen) {
        Link.Sync sync = channel.sync();
        return switch (sync) {
            case DEFAULT -> chosen;
            case POKES -> chosen == Protocol.POKE_EAGER ? chosen : Protocol.POKE;
            case APPOINTMENTS, SAMPLED -> Protocol.APPOINTMENT;
        };
    }

    /** Several protocols side by side, each on channels of its own. */
    private record Mixed(List<Synchroniser> parts) implements Synchroniser {
        @Override
        public boolean readBounds() {
            boolean rose = false;
            for (Synchroniser part : parts) {
                rose |= part.readBounds();
            }
            return rose;
        }

        @Override
        public void publishBounds() {
            parts.forEach(Synchroniser::publishBounds);
        }
    }
}
