package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Scenario;
import dev.nudge.engine.state.FreshScenario;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Makes scenarios from a user's classes. */
final class UserClasses {
    private UserClasses() {}

    static Scenario named(String name, List<Path> classPath) {
        try {
            return scenario(Class.forName(name, false, loader(classPath)));
        } catch (ClassNotFoundException | LinkageError missing) {
            throw new InputException("cannot load class " + name + " from " + classPath + ": " + missing, missing);
        }
    }

    static ClassLoader loader(List<Path> classPath) {
        List<URL> urls = new ArrayList<>();
        for (Path entry : classPath) {
            if (!Files.exists(entry)) {
                throw new InputException("--classpath names " + entry + ", which does not exist");
            }
            try {
                urls.add(entry.toUri().toURL());
            } catch (MalformedURLException impossible) {
                throw new AssertionError(impossible);
            }
        }
        return new URLClassLoader(urls.toArray(URL[]::new), UserClasses.class.getClassLoader());
    }

    /** A scenario that makes an object of the class for each run. The first is made at once, to report an unfit class. */
    static Scenario scenario(Class<?> type) {
        Queue<Scenario> unused = new ConcurrentLinkedQueue<>(List.of(instantiate(type)));
        return new FreshScenario(() -> Objects.requireNonNullElseGet(unused.poll(), () -> instantiate(type)));
    }

    private static Scenario instantiate(Class<?> type) {
        if (!Scenario.class.isAssignableFrom(type)) {
            throw new InputException(type.getName() + " does not implement dev.nudge.Scenario");
        }
        try {
            Constructor<?> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return (Scenario) constructor.newInstance();
        } catch (InvocationTargetException | ExceptionInInitializerError thrown) {
            throw new ModelException(
                    "creating " + type.getName() + " failed: " + thrown.getCause(), null, 0, thrown.getCause());
        } catch (ReflectiveOperationException unfit) {
            throw new InputException(type.getName() + " needs a constructor without arguments", unfit);
        }
    }
}
