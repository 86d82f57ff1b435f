package org.wavelens.kernel;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseNotebookStatics;
import org.dflib.jjava.jupyter.kernel.JupyterIO;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.kernel.LanguageInfo;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.kernel.magic.MagicsRegistry;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.reply.HistoryReply;
import org.dflib.jjava.jupyter.messages.request.HistoryRequest;
import org.dflib.jjava.kernel.JavaKernel;
import org.dflib.jjava.kernel.JavaKernelBuilder;
import org.dflib.jjava.kernel.execution.CodeEvaluator;
import org.dflib.jjava.kernel.magics.ClasspathMagic;
import org.dflib.jjava.kernel.magics.LoadMagic;
import org.dflib.jjava.kernel.magics.TimeMagic;
import org.dflib.jjava.maven.MavenDependencyResolver;
import org.dflib.jjava.maven.magics.MavenMagic;
import org.dflib.jjava.maven.magics.MavenRepoMagic;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Warnings;
import org.wavelens.notebook.internal.Failures;
import org.wavelens.notebook.internal.Imports;
import org.wavelens.notebook.internal.Screen;
import org.wavelens.notebook.internal.Snippets;

/** JJava's kernel with our imports, figures, progress bars and short error reports. */
public final class WavelensKernel extends JavaKernel {
    private final ProgressBars progressBars;

    private WavelensKernel(
            LanguageInfo language,
            MagicsResolver resolver,
            MagicsRegistry magics,
            StringStyler styler,
            JShell shell,
            CodeEvaluator evaluator) {
        super(
                "Wavelens",
                "1",
                language,
                List.of(),
                null,
                new JupyterIO(StandardCharsets.UTF_8),
                new CommManager(),
                new FigureRenderer(),
                resolver,
                magics,
                false,
                styler,
                shell,
                evaluator);
        progressBars = new ProgressBars(getIO().display, getRenderer());
    }

    /** The one argument is Jupyter's connection file. */
    public static void main(String[] args) throws Exception {
        Warmup.start();
        Logger.getLogger("").setLevel(Level.WARNING);
        endWithJupyter();
        var connection = new JupyterConnection(KernelConnectionProperties.parse(Files.readString(Path.of(args[0]))));
        var maven = new MavenDependencyResolver();
        var time = new TimeMagic();
        WavelensKernel kernel = new Builder()
                .compilerOpts(List.of("-proc:none"))
                .lineMagic("load", new LoadMagic())
                .lineMagic("classpath", new ClasspathMagic())
                .lineMagic("maven", new MavenMagic(maven))
                .lineMagic("mavenRepo", new MavenRepoMagic(maven))
                .lineMagic("time", time)
                .cellMagic("time", time)
                .build();
        kernel.onStartup();
        kernel.becomeHandlerForConnection(connection);
        connection.connect();
        connection.waitUntilClose();
        // A cell may have left threads behind.
        System.exit(0);
    }

    /** If Jupyter is killed, a long inversion must not go on unseen. */
    private static void endWithJupyter() {
        String parent = System.getenv("JPY_PARENT_PID");
        if (parent != null && parent.matches("\\d+")) {
            ProcessHandle.of(Long.parseLong(parent)).ifPresent(WavelensKernel::endWith);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to wait for.
    private static void endWith(ProcessHandle process) {
        process.onExit().thenRun(() -> System.exit(1));
    }

    @Override
    public void onStartup() {
        super.onStartup();
        // Magics are rewritten into calls of these.
        getJShell().eval("import static " + BaseNotebookStatics.class.getName() + ".*;");
        Imports.addTo(getJShell());
        progressBars.start();
        Screen.use(new Screen() {
            @Override
            public void show(@Nullable Object value) {
                display(getRenderer().render(value == null ? "null" : value));
            }
        });
    }

    @Override
    protected @Nullable Object doEval(String cell) {
        Warmup.await();
        Warnings.reset();
        try {
            Object last = null;
            for (Snippets.Block block : Snippets.split(getJShell().sourceCodeAnalysis(), cell)) {
                last = super.doEval(block.source());
            }
            return last;
        } finally {
            progressBars.finishAll();
        }
    }

    /** JJava never answers this, and JupyterLab then shows a new kernel's state as unknown. */
    @Override
    protected void handleHistoryRequest(ShellReplyEnvironment env, Message<HistoryRequest> request) {
        env.setBusyDeferIdle();
        env.reply(new HistoryReply(List.of()));
    }

    @Override
    protected List<String> formatError(Throwable error) {
        if (error.getCause() instanceof EvalException thrown) {
            return Failures.describe(thrown);
        }
        if (error instanceof FigureRenderer.DrawingException && error.getCause() != null) {
            return Failures.describe(error.getCause());
        }
        return super.formatError(error);
    }

    private static final class Builder extends JavaKernelBuilder<Builder, WavelensKernel> {
        @Override
        public WavelensKernel build() {
            CodeEvaluator evaluator = buildCodeEvaluator("wavelens");
            return new WavelensKernel(
                    buildLanguageInfo(),
                    buildMagicsResolver(buildMagicTranspiler()),
                    buildMagicsRegistry(),
                    buildErrorStyler(),
                    buildJShell(evaluator),
                    evaluator);
        }
    }
}
