package dev.nudge.models.queueing.data;

import java.util.regex.Pattern;

/** What the header of a column says that it holds. These are patterns for {@code Table.isHeaded}. */
final class Headings {
    private static final String THINGS =
            "(request|req|call|arrival|hit|customer|visit|visitor|order|event|job|invocation|patient|querie|transaction)s";

    static final Pattern TIMESTAMP =
            Pattern.compile("(time ?stamp|ts|epoch|unix ?time|(arrival|start)( time)?)( \\w{1,3})?");
    static final Pattern INSTANT =
            Pattern.compile("(.* )?(time|time ?stamp|ts|t|at|arrivals?|arrived|start|begin)( .*)?");
    static final Pattern DAY = Pattern.compile("date|day|datum|fecha|jour|weekday|day (of \\w+|no|number|index)|dow");
    static final Pattern OF_DAYS =
            Pattern.compile("(.* )?(date|day|datum|tag|fecha|jour|weekday|dow|week|month)( .*)?");
    static final Pattern PERHAPS_GAP = Pattern.compile("(.* )?(delta|interval|dt|diff|delay|wait|sleep|think)( .*)?");
    static final Pattern PERCENTILE = Pattern.compile("percentile|quantile|pctl");
    static final Pattern TIME_OF_DAY = Pattern.compile("time|time of day|hour|hr|uhrzeit|zeit|hora|heure");
    static final Pattern GAP = Pattern.compile(
            "(.* )?(inter ?arrivals?|iats?|gaps?|headways?|time between|since (the )?(last|prev\\w*))( .*)?");
    static final Pattern DURATION = Pattern.compile("(.* )?(duration|dauer|elapsed|latency|aht"
            + "|(handle|handling|service|talk|response|wait|waiting|hold|processing) time)( .*)?");
    static final Pattern COUNT = Pattern.compile(
            "count|cnt|n|freq|frequency|volume|rps|qps|tps|anzahl|doc count" + "|((n|num|no|number|total)( of)? )?"
                    + THINGS + "( (count|total|offered|per \\w+|s|sec|min|h))?|" + THINGS + "? count");
    static final Pattern METRIC = Pattern.compile("metric( name)?|measurement|field");
    static final Pattern REQUEST_ID = Pattern.compile("(request|req|trace|call|job|correlation) ?id");

    private Headings() {}
}
