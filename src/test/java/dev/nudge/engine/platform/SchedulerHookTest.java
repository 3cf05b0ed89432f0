package dev.nudge.engine.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import dev.nudge.cli.Main;
import dev.nudge.proof.Jvm;
import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.MethodModel;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A JDK that lacks the constructor by which a virtual thread is given a scheduler. */
@Tag("slow")
class SchedulerHookTest {
    private static final String BUILDER = "java/lang/ThreadBuilders$VirtualThreadBuilder.class";

    @TempDir
    Path patch;

    private String withoutTheConstructor() throws IOException {
        ClassFile files = ClassFile.of();
        byte[] builder = files.transformClass(
                files.parse(Path.of(URI.create("jrt:/java.base/" + BUILDER))),
                ClassTransform.dropping(member -> member instanceof MethodModel method
                        && method.methodName().equalsString("<init>")
                        && method.methodType().equalsString("(Ljava/util/concurrent/Executor;)V")));
        Files.createDirectories(patch.resolve(BUILDER).getParent());
        Files.write(patch.resolve(BUILDER), builder);
        return "--patch-module=java.base=" + patch;
    }

    @Test
    void workersStillRunAndTheWarningAsksForNoFlag() throws Exception {
        String digest =
                Cli.succeeds("run", "jacobi", "--json").json().get("digest").asString();
        Jvm.Exit exit = Jvm.run(
                Jvm.FLAGS, withoutTheConstructor(), Main.class.getName(), "run", "jacobi", "--workers=2", "--json");
        assertThat(exit.text())
                .contains(digest, "\"workers\": 2", "lacks the constructor")
                .doesNotContain("--add-opens");
    }
}
