package dev.nudge.engine.state;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.util.ArrayList;
import java.util.List;

/** Finds the classes that a model is made of, from the references in their class files. */
public final class ModelClasses {
    private static final int MOST = 500;

    private ModelClasses() {}

    /** The top-level classes that a class uses, however indirectly, within its own package and its own jar or folder. */
    public static List<Class<?>> usedBy(Class<?> first) {
        List<Class<?>> found = new ArrayList<>(List.of(first.getNestHost()));
        for (int next = 0; next < found.size() && found.size() < MOST; next++) {
            for (Class<?> used : namedIn(found.get(next))) {
                if (used.getProtectionDomain() == first.getProtectionDomain() && !found.contains(used)) {
                    found.add(used);
                }
            }
        }
        return found.stream().filter(type -> type.getNestHost() == type).toList();
    }

    private static List<Class<?>> namedIn(Class<?> type) {
        List<Class<?>> named = new ArrayList<>();
        try (InputStream file = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            if (file == null) {
                return named;
            }
            for (PoolEntry entry : ClassFile.of().parse(file.readAllBytes()).constantPool()) {
                if (entry instanceof ClassEntry other
                        && other.asSymbol().isClassOrInterface()
                        && other.asSymbol().packageName().equals(type.getPackageName())) {
                    named.add(Class.forName(other.asInternalName().replace('/', '.'), false, type.getClassLoader()));
                }
            }
        } catch (IOException | ClassNotFoundException | LinkageError | IllegalArgumentException unreadable) {
            // The classes found so far are still worth watching.
        }
        return named;
    }
}
