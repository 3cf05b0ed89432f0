package dev.nudge.models.fabric.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.models.fabric.topology.FatTree.Device;
import dev.nudge.models.fabric.topology.FatTree.Socket;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FatTreeTest {
    /** Three pods of two racks of four hosts, with bundles at both higher tiers. */
    private static final FatTree BUNDLED = new FatTree(
            24,
            List.of(
                    new Tier(100, 4, 4, 1, 1, 0, 0, 0),
                    new Tier(100, 4, 4, 2, 1, 0, 0, 0),
                    new Tier(100, 6, 0, 2, 1, 0, 0, 0)));

    private static Stream<Socket> sockets(FatTree tree) {
        return IntStream.rangeClosed(FatTree.HOST, tree.top())
                .boxed()
                .flatMap(tier -> IntStream.range(0, tree.count(tier)).mapToObj(index -> new Device(tier, index)))
                .flatMap(device ->
                        IntStream.range(0, tree.ports(device.tier())).mapToObj(port -> new Socket(device, port)));
    }

    @Test
    void everyLinkJoinsTwoPortsThatExist() {
        for (FatTree tree :
                List.of(BUNDLED, FatTree.holding(50, 3, 2, 100, 1, 0), FatTree.holding(50, 2, 1, 100, 1, 0))) {
            Set<Socket> all = sockets(tree).collect(Collectors.toSet());
            assertThat(all.stream().map(tree::peer)).allMatch(all::contains);
            assertThat(all).allMatch(socket -> tree.peer(tree.peer(socket)).equals(socket));
        }
    }

    @Test
    void theUsualTreeIsTheSmallestThatHoldsTheHosts() {
        FatTree tree = FatTree.holding(100, 3, 4, 100, 1, 0);
        assertThat(IntStream.rangeClosed(FatTree.HOST, 2).map(tree::count)).containsExactly(128, 32, 8, 4);
        assertThat(tree.oversubscription()).isEqualTo(4);
    }

    @Test
    void asManyLinksAreSlowedAsAreAskedFor() {
        FatTree tree = FatTree.holding(128, 3, 1, 100, 1, 0);
        for (int failed : new int[] {0, 5, tree.mostSlowed()}) {
            assertThat(sockets(tree).filter(socket -> tree.isSlowed(socket, failed)))
                    .hasSize(failed);
        }
    }

    @Test
    void aRouteAvoidsASwitchThatIsCutOffFurtherOn() {
        Device lastRack = new Device(0, 5);
        Routes routes = new Routes(BUNDLED, List.of(new Socket(lastRack, 4), new Socket(lastRack, 5)));
        assertThat(routes.ports(new Device(0, 0), 23)).containsExactly(6, 7);
        assertThat(routes.ports(new Device(0, 0), 19)).containsExactly(4, 5, 6, 7);
    }
}
