package dev.nudge.models.fabric;

import dev.nudge.InputException;
import dev.nudge.Parameters;
import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Flow;
import dev.nudge.models.fabric.control.Bitmap;
import dev.nudge.models.fabric.control.Credits;
import dev.nudge.models.fabric.control.Dctcp;
import dev.nudge.models.fabric.control.Mixed;
import dev.nudge.models.fabric.control.Nscc;
import dev.nudge.models.fabric.control.Oblivious;
import dev.nudge.models.fabric.control.Reps;
import dev.nudge.text.Suggestions;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Turns the parameters {@code congestion} and {@code balancing} into what makes each flow's own instance. */
final class Algorithms {
    private static final String CREDITS = "receiver";

    private static final List<Map.Entry<String, Function<Flow, CongestionControl>>> CONTROLS =
            List.of(Map.entry("sender", Nscc::new), Map.entry(CREDITS, Credits::new), Map.entry("dctcp", Dctcp::new));

    private static final List<Map.Entry<String, Function<Flow, Balancer>>> BALANCERS = List.of(
            Map.entry("mixed", Mixed::new),
            Map.entry("bitmap", Bitmap::new),
            Map.entry("reps", Reps::new),
            Map.entry("oblivious", Oblivious::new));

    private final Parameters parameters;
    private final Tooling tooling;

    Algorithms(Parameters parameters, Tooling tooling) {
        this.parameters = parameters;
        this.tooling = tooling;
    }

    boolean usesCredits() {
        return value("congestion", CONTROLS).equalsIgnoreCase(CREDITS);
    }

    Function<Flow, CongestionControl> control() {
        return choose("congestion", CONTROLS, CongestionControl.class);
    }

    Function<Flow, Balancer> balancer() {
        return choose("balancing", BALANCERS, Balancer.class);
    }

    private String value(String parameter, List<? extends Map.Entry<String, ?>> bundled) {
        return parameters.text(parameter, bundled.getFirst().getKey()).strip();
    }

    private <T> Function<Flow, T> choose(
            String parameter, List<Map.Entry<String, Function<Flow, T>>> bundled, Class<T> kind) {
        String name = value(parameter, bundled);
        for (Map.Entry<String, Function<Flow, T>> algorithm : bundled) {
            if (algorithm.getKey().equalsIgnoreCase(name)) {
                return algorithm.getValue();
            }
        }
        if (name.toLowerCase(Locale.ROOT).endsWith(".java")) {
            return maker(tooling.compile(parameters.file(parameter, name), kind), kind);
        }
        try {
            return maker(Class.forName(name, false, tooling.classes()), kind);
        } catch (ClassNotFoundException | LinkageError missing) {
            List<String> names = bundled.stream().map(Map.Entry::getKey).toList();
            throw new InputException(
                    "parameter \"" + parameter + "\" must be " + String.join(", ", names)
                            + ", a .java file or a class on the class path, but is \"" + name + "\""
                            + Suggestions.nearMiss(name, names),
                    missing);
        }
    }

    private static <T> Function<Flow, T> maker(Class<?> type, Class<T> kind) {
        if (!kind.isAssignableFrom(type) || Modifier.isAbstract(type.getModifiers())) {
            throw new InputException(type.getName() + " is not a class that implements " + kind.getName());
        }
        Constructor<? extends T> constructor;
        try {
            constructor = type.asSubclass(kind).getDeclaredConstructor(Flow.class);
            constructor.setAccessible(true);
        } catch (NoSuchMethodException unfit) {
            throw new InputException(
                    type.getName() + " needs a constructor that takes a " + Flow.class.getName(), unfit);
        }
        return flow -> {
            try {
                return constructor.newInstance(flow);
            } catch (InvocationTargetException thrown) {
                throw thrown.getCause() instanceof RuntimeException own
                        ? own
                        : new IllegalStateException(thrown.getCause());
            } catch (ReflectiveOperationException impossible) {
                throw new LinkageError("cannot create " + type.getName(), impossible);
            }
        };
    }
}
