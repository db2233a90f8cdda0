package dev.gramsift.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;

/**
 * Lets a command that runs until it is told to stop finish its work on SIGTERM or Ctrl-C. The signal only wakes the
 * command's own thread, which then closes what it has opened, in order, and gives the exit status.
 */
final class Shutdown implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static volatile boolean signalled;

    private final CountDownLatch requested = new CountDownLatch(1);
    private final Thread command = Thread.currentThread();
    private final Thread hook = new Thread(this::onSignal, "gramsift-shutdown");

    Shutdown() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Ends the process. After a signal {@code System.exit} would block, and the JVM would give a status of its own. */
    static void exit(int status) {
        if (signalled) {
            Runtime.getRuntime().halt(status);
        }
        System.exit(status);
    }

    boolean isRequested() {
        return requested.getCount() == 0;
    }

    void awaitRequest() throws InterruptedException {
        requested.await();
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            signalled = true;
        }
    }

    private void onSignal() {
        requested.countDown();
        try {
            command.join(PATIENCE.toMillis());
            LoggerFactory.getLogger(Shutdown.class).warn("Ending without a clean stop");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
