package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.run.failure.SourceLine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The line at which each kind of activity first asks for the resources of one name. A stack trace costs as much as many
 * customers, so no other is taken. The PE with the lowest id wins, so the line is the same on any number of workers.
 */
final class RequestSites {
    private record Site(int pe, Throwable trace) {}

    private final Map<Object, Site> byCode = new ConcurrentHashMap<>(2);

    /** Called from within a request. */
    void note(Object code, int pe) {
        Site known = byCode.get(code);
        if (known == null || known.pe > pe) {
            byCode.merge(code, new Site(pe, new Throwable()), (a, b) -> a.pe <= b.pe ? a : b);
        }
    }

    /** As {@link SourceLine} gives it. */
    String lineOf(Activity activity) {
        Site site = byCode.get(Agenda.codeOf(activity));
        return site == null ? "" : SourceLine.in(site.trace.getStackTrace());
    }
}
