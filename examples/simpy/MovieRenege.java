import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import dev.nudge.Signal;
import java.util.List;
import java.util.Locale;

/** SimPy's example "Movie Renege": a wait for a resource or else a signal. */
public final class MovieRenege implements Scenario {
    private static final long MINUTE = 1_000_000;

    private static final class Film {
        final Signal soldOut;
        int seats = 50;
        int turnedAway;

        Film(ProcessContext pe) {
            soldOut = pe.signal("soldOut");
        }

        void buy(ProcessContext pe, Resource counter, int tickets) {
            try (Resource.Request turn = counter.request()) {
                if (!turn.or(soldOut).await().contains(turn)) {
                    turnedAway++;
                } else if (seats < tickets) {
                    pe.hold(MINUTE / 2);
                } else {
                    seats -= tickets;
                    if (seats < 2) {
                        seats = 0;
                        soldOut.fire();
                    }
                    pe.hold(MINUTE);
                }
            }
        }
    }

    @Override
    public void build(Model model, Parameters parameters) {
        List<String> titles = List.of("Python Unchained", "Kill Process", "Pulp Implementation");
        model.unit("min", MINUTE);
        model.pe("cinema").process(pe -> {
            Resource counter = pe.resource("counter", 1);
            List<Film> films = titles.stream().map(_ -> new Film(pe)).toList();
            while (pe.now() < 120 * MINUTE) {
                pe.hold(pe.ticks(pe.random().exponential(0.5)));
                Film film = films.get(pe.random().nextInt(0, films.size()));
                int tickets = pe.random().nextInt(1, 7);
                if (film.seats > 0) {
                    pe.spawn("moviegoer", me -> film.buy(me, counter, tickets));
                }
            }
            for (int i = 0; i < films.size(); i++) {
                report(titles.get(i), films.get(i));
            }
        });
    }

    private static void report(String title, Film film) {
        if (film.soldOut.isDone()) {
            String when = String.format(Locale.ROOT, "%.1f", (double) film.soldOut.value() / MINUTE);
            System.out.println("Movie \"" + title + "\" sold out " + when + " minutes after ticket counter opening.");
            System.out.println("  Number of people leaving queue when film sold out: " + film.turnedAway);
        }
    }
}
