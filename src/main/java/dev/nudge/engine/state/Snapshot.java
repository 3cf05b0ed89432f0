package dev.nudge.engine.state;

import dev.nudge.Context;
import dev.nudge.Facility;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Network;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The contents of an object as text, the same in every run in which the contents are. */
public final class Snapshot {
    private static final int DEEPEST = 12;
    private static final int MOST_VALUES = 100_000;
    private static final int LONGEST = 160;

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return Stream.<Class<?>>iterate(type, each -> each != null && !isPlatform(each), Class::getSuperclass)
                    .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                    .filter(field -> !Modifier.isStatic(field.getModifiers())
                            && !field.isSynthetic()
                            && field.trySetAccessible())
                    .toList();
        }
    };

    private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());
    private int values;
    private long elementsLeft;

    private Snapshot(long mostElements) {
        elementsLeft = mostElements;
    }

    /** A long text is cut short, and ends in a hash of the whole. */
    public static String of(@Nullable Object value) {
        return shortened(value instanceof Long ? value.toString() : new Snapshot(Long.MAX_VALUE).describe(value));
    }

    /** A field may hold a model's whole input, so only its first elements are looked at. */
    static String ofField(Field field, @Nullable Object owner) {
        try {
            return shortened(new Snapshot(MOST_VALUES).describe(read(field, owner)));
        } catch (RuntimeException | LinkageError beingChangedOrUninitialisable) {
            return "(unreadable)";
        }
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST
                ? text
                : text.substring(0, LONGEST) + "... #" + Integer.toHexString(text.hashCode());
    }

    private String describe(@Nullable Object value) {
        if (value == null || value instanceof Number || value instanceof Enum<?> || value instanceof Boolean) {
            return String.valueOf(value);
        }
        if (++values > MOST_VALUES || open.size() >= DEEPEST || !open.add(value)) {
            return "...";
        }
        try {
            return contents(value);
        } catch (ConcurrentModificationException beingChanged) {
            return "(being changed by another PE)";
        } finally {
            open.remove(value);
        }
    }

    private String contents(Object value) {
        Class<?> type = value.getClass();
        return switch (value) {
            case CharSequence text -> "\"" + text + "\"";
            case Link<?> link -> link.name();
            case Group group -> group.name();
            case Metric metric -> metric.name();
            case Network<?> _, Facility<?> _, Context _, Message<?> _ -> type.getSimpleName();
            // The order of a hashed collection may follow addresses.
            case Set<?> set -> join(some(set.stream()).map(this::describe).sorted());
            case Map<?, ?> map ->
                join(some(map.entrySet().stream())
                        .map(entry -> describe(entry.getKey()) + "=" + describe(entry.getValue()))
                        .sorted());
            case Collection<?> elements -> join(some(elements.stream()).map(this::describe));
            case Optional<?> optional -> describe(optional.orElse(null));
            case AtomicReference<?> reference -> describe(reference.get());
            case ByteBuffer bytes ->
                join(some(IntStream.range(0, bytes.limit()).boxed()).map(i -> Byte.toString(bytes.get(i))));
            case Random random when type == Random.class -> "Random #" + stateOf(random);
            case Object _
            when type.isArray() ->
                join(some(IntStream.range(0, Array.getLength(value)).boxed()).map(i -> describe(Array.get(value, i))));
            case Object _ when type.isHidden() -> "lambda";
            case Object _ when isPlatform(type) -> value.toString().replaceAll("@\\p{XDigit}+", "");
            default ->
                type.getSimpleName()
                        + join(FIELDS.get(type).stream()
                                .map(field -> field.getName() + "=" + describe(read(field, value))));
        };
    }

    private <T> Stream<T> some(Stream<T> elements) {
        return elements.takeWhile(_ -> elementsLeft-- > 0);
    }

    /** Its seed is private, but is part of its serial form. */
    private static String stateOf(Random random) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(random);
        } catch (IOException impossible) {
            throw new AssertionError(impossible);
        }
        return Integer.toHexString(Arrays.hashCode(bytes.toByteArray()));
    }

    private static @Nullable Object read(Field field, @Nullable Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException impossible) {
            throw new AssertionError("the field was made accessible", impossible);
        }
    }

    private static String join(Stream<String> parts) {
        return parts.collect(Collectors.joining(", ", "[", "]"));
    }

    private static boolean isPlatform(Class<?> type) {
        return type.getName().startsWith("java.") || type.getName().startsWith("jdk.");
    }
}
