package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.text.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles a scenario in memory, with any classes beside it that it uses. */
final class SourceCompiler extends ForwardingJavaFileManager<JavaFileManager> {
    private static final int MOST_BYTES = 16 << 20;

    record Compiled(Scenario scenario, List<Path> sources) {}

    private final Map<String, ByteArrayOutputStream> classes = new LinkedHashMap<>();
    private final Set<Path> sources = new TreeSet<>();
    private final List<String> ownClasses = new ArrayList<>();
    private final Source main;

    private SourceCompiler(JavaFileManager standard, Source main) {
        super(standard);
        this.main = main;
    }

    static Compiled compile(Path file, List<Path> classPath) {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new InputException("running " + file + " needs a JDK, and this Java has no compiler");
        }
        Source source = new Source(file);
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        String path = Stream.concat(
                        Stream.of(System.getProperty("java.class.path")),
                        classPath.stream().map(Path::toString))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> options = List.of(
                "-proc:none",
                "-g",
                "-cp",
                path,
                "-sourcepath",
                String.valueOf(file.toAbsolutePath().getParent()));
        try (SourceCompiler files =
                new SourceCompiler(javac.getStandardFileManager(diagnostics, Locale.ROOT, UTF_8), source)) {
            if (!javac.getTask(null, files, diagnostics, options, null, List.of(source))
                    .call()) {
                throw new InputException(diagnostics.getDiagnostics().stream()
                        .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
                        .map(found -> (found.getSource() == null
                                        ? file
                                        : found.getSource().getName()) + ":" + found.getLineNumber() + ": "
                                + found.getMessage(Locale.ROOT))
                        .collect(Collectors.joining("\n")));
            }
            return new Compiled(
                    files.scenario(UserClasses.loader(classPath)),
                    Stream.concat(Stream.of(file), files.sources.stream()).toList());
        } catch (IOException failure) {
            throw TextFiles.unreadable(file, failure);
        }
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
            Location location, String name, JavaFileObject.Kind kind, FileObject from) {
        if (from == main) {
            ownClasses.add(name);
        } else {
            sources.add(Path.of(from.toUri()));
        }
        return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
            @Override
            public OutputStream openOutputStream() {
                return classes.computeIfAbsent(name, _ -> new ByteArrayOutputStream());
            }
        };
    }

    @Override
    public boolean contains(Location location, FileObject file) throws IOException {
        return file == main || super.contains(location, file);
    }

    /** The file's only scenario, or the one that it is named after. */
    private Scenario scenario(ClassLoader parent) {
        Loader loader = new Loader(parent, classes);
        List<Class<?>> found = ownClasses.stream()
                .<Class<?>>map(loader::load)
                .filter(type -> Scenario.class.isAssignableFrom(type)
                        && !Modifier.isAbstract(type.getModifiers())
                        && !type.isAnonymousClass())
                .toList();
        return UserClasses.instantiate(found.stream()
                .filter(type -> found.size() == 1 || main.file.endsWith(type.getSimpleName() + ".java"))
                .findFirst()
                .orElseThrow(() -> new InputException(main.file
                        + (found.isEmpty()
                                ? " has no class that implements dev.nudge.Scenario"
                                : " has several scenarios; name the file after the one to run"))));
    }

    private static final class Source extends SimpleJavaFileObject {
        private final Path file;
        private final String text;

        Source(Path file) {
            super(file.toUri(), Kind.SOURCE);
            this.file = file;
            this.text = TextFiles.read(file, MOST_BYTES);
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }

        @Override
        public String getName() {
            return file.toString();
        }

        /** As with {@code java File.java}, a public class need not be named after its file. */
        @Override
        public boolean isNameCompatible(String simpleName, Kind kind) {
            return kind == Kind.SOURCE && !simpleName.endsWith("-info");
        }
    }

    private static final class Loader extends ClassLoader {
        private final Map<String, ByteArrayOutputStream> classes;

        Loader(ClassLoader parent, Map<String, ByteArrayOutputStream> classes) {
            super(parent);
            this.classes = classes;
        }

        Class<?> load(String name) {
            try {
                return loadClass(name);
            } catch (ClassNotFoundException impossible) {
                throw new AssertionError(impossible);
            }
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            ByteArrayOutputStream code = classes.get(name);
            if (code == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, code.toByteArray(), 0, code.size());
        }
    }
}
