/** A parallel discrete-event simulator. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.nudge {
    exports dev.nudge;
    exports dev.nudge.fabric;
    exports dev.nudge.explore;

    requires transitive HdrHistogram;
    requires static transitive org.jspecify;
    requires java.xml;
    requires jdk.management;
    requires de.siegmar.fastcsv;
    requires hipparchus.core;
    requires org.agrona;
    requires org.jctools.core.jdk11;
}
