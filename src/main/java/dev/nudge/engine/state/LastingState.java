package dev.nudge.engine.state;

import dev.nudge.Scenario;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The contents, at one moment, of what outlives a run: the static fields of a model's classes, and its scenario's own.
 * Of a {@link FreshScenario} it watches an object that never runs, which changes only in what it shares with the others.
 */
public final class LastingState {
    private final Scenario owner;
    private final Map<Field, String> contents = new LinkedHashMap<>();

    /** {@code code} has the top-level classes of the model, other than the scenario's. */
    public LastingState(Scenario scenario, Collection<Class<?>> code) {
        owner = FreshScenario.instanceOf(scenario);
        Stream<Field> statics = Stream.concat(
                        code.stream(), Stream.of(owner.getClass().getNestHost()))
                .flatMap(host -> Arrays.stream(host.getNestMembers()))
                .flatMap(LastingState::declaredFields)
                .filter(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
        Stream<Field> own = Stream.<Class<?>>iterate(owner.getClass(), type -> type != null, Class::getSuperclass)
                .flatMap(LastingState::declaredFields)
                .filter(field -> !field.getName().startsWith("$"));
        Stream.concat(statics, own)
                .filter(Field::trySetAccessible)
                .forEach(field -> contents.put(field, Snapshot.ofField(field, owner)));
    }

    /** The names of the fields whose contents have changed since, in alphabetical order. */
    public List<String> changed() {
        return contents.entrySet().stream()
                .filter(before -> !before.getValue().equals(Snapshot.ofField(before.getKey(), owner)))
                .map(before -> name(before.getKey()))
                .distinct()
                .sorted()
                .toList();
    }

    private static Stream<Field> declaredFields(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredFields());
        } catch (NoClassDefFoundError typeOfAFieldIsAbsent) {
            return Stream.empty();
        }
    }

    private static String name(Field field) {
        Class<?> type = field.getDeclaringClass();
        return type.isHidden() || field.isSynthetic()
                ? "a variable that the scenario captured in "
                        + type.getNestHost().getSimpleName()
                : type.getSimpleName() + "." + field.getName();
    }
}
