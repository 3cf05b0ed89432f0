package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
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
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Compiles a user's class in memory, with the source files near it that it uses. */
final class SourceCompiler extends ForwardingJavaFileManager<JavaFileManager> {
    record Compiled(Class<?> type, List<Path> sources) {}

    private final Map<String, ByteArrayOutputStream> classes = new LinkedHashMap<>();
    private final Set<Path> sources = new TreeSet<>();
    private final List<String> ownClasses = new ArrayList<>();
    private final SourceFile main;
    private final String mainPackage;

    private SourceCompiler(JavaFileManager standard, SourceFile main, String mainPackage) {
        super(standard);
        this.main = main;
        this.mainPackage = mainPackage;
    }

    /** Compiles a file, and finds in it the class that implements {@code kind}. */
    static Compiled compile(Path file, List<Path> classPath, Class<?> kind) {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new InputException("running " + file + " needs a JDK, and this Java has no compiler");
        }
        SourceFile source = SourceFile.main(file);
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
        try (JavaFileManager standard = javac.getStandardFileManager(diagnostics, Locale.ROOT, UTF_8)) {
            SourceCompiler files = new SourceCompiler(standard, source, packageOf(source, javac, standard));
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
                    files.implementation(kind, UserClasses.loader(classPath)),
                    Stream.concat(Stream.of(file), files.sources.stream()).toList());
        } catch (IOException failure) {
            throw TextFiles.unreadable(file, failure);
        } catch (RuntimeException failure) {
            // The compiler wraps what a helper throws when it is read.
            throw failure.getCause() instanceof InputException unreadable ? unreadable : failure;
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
        return file instanceof SourceFile || super.contains(location, file);
    }

    @Override
    public Iterable<JavaFileObject> list(
            Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
        if (location != StandardLocation.SOURCE_PATH || !kinds.contains(JavaFileObject.Kind.SOURCE)) {
            return super.list(location, packageName, kinds, recurse);
        }
        Map<String, JavaFileObject> byName = new LinkedHashMap<>();
        for (Path folder : foldersOf(packageName)) {
            SourceFile.helpersIn(folder, packageName)
                    .forEach(helper -> byName.putIfAbsent(helper.binaryName(), helper));
        }
        return byName.values();
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        return file instanceof SourceFile source ? source.binaryName() : super.inferBinaryName(location, file);
    }

    /** Where a package's sources may be: below the main file, beside it, or elsewhere in the tree that it is part of. */
    private List<Path> foldersOf(String packageName) {
        Path home = main.path().toAbsolutePath().resolveSibling("");
        String relative = packageName.replace('.', File.separatorChar);
        List<Path> folders = new ArrayList<>(List.of(home.resolve(relative)));
        Path mainRelative = Path.of(mainPackage.replace('.', File.separatorChar));
        if (packageName.equals(mainPackage)) {
            folders.add(home);
        } else if (!mainPackage.isEmpty() && home.normalize().endsWith(mainRelative)) {
            Path root = home.resolve("../".repeat(mainRelative.getNameCount()));
            folders.add(root.resolve(relative).normalize());
        }
        return folders;
    }

    /** Empty for the unnamed package. Syntax errors are left for the compilation to report. */
    private static String packageOf(SourceFile source, JavaCompiler javac, JavaFileManager files) throws IOException {
        JavacTask task = (JavacTask) javac.getTask(null, files, _ -> {}, List.of("-proc:none"), null, List.of(source));
        for (CompilationUnitTree unit : task.parse()) {
            if (unit.getPackageName() != null) {
                return unit.getPackageName().toString();
            }
        }
        return "";
    }

    /** The file's only class of a kind, or the one that it is named after. */
    private Class<?> implementation(Class<?> kind, ClassLoader parent) {
        Loader loader = new Loader(parent, classes);
        List<Class<?>> found = ownClasses.stream()
                .<Class<?>>map(loader::load)
                .filter(type -> kind.isAssignableFrom(type)
                        && !Modifier.isAbstract(type.getModifiers())
                        && !type.isAnonymousClass())
                .toList();
        return found.stream()
                .filter(type -> found.size() == 1 || main.path().endsWith(type.getSimpleName() + ".java"))
                .findFirst()
                .orElseThrow(() -> new InputException(main.path()
                        + (found.isEmpty()
                                ? " has no class that implements " + kind.getName()
                                : " has several classes that implement " + kind.getName()
                                        + "; name the file after the one to run")));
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
        public @Nullable InputStream getResourceAsStream(String path) {
            ByteArrayOutputStream code = path.endsWith(".class")
                    ? classes.get(path.replaceFirst("\\.class$", "").replace('/', '.'))
                    : null;
            return code == null ? super.getResourceAsStream(path) : new ByteArrayInputStream(code.toByteArray());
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
