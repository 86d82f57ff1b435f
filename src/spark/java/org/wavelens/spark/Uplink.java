package org.wavelens.spark;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rpc.RpcEndpointRef;
import org.apache.spark.rpc.RpcTimeout;
import org.apache.spark.util.RpcUtils;
import scala.concurrent.duration.FiniteDuration;
import scala.reflect.ClassTag;

/** A task's line to its {@link Evaluation}, over the connection that its executor already has to the driver. */
final class Uplink {
    /** The job's property that names the evaluation. */
    static final String PROPERTY = "wavelens.evaluation";

    /** The driver may be reading a slow disk for many others. If it dies or gives up, the wait ends anyway. */
    private static final RpcTimeout PATIENCE = new RpcTimeout(new FiniteDuration(1, TimeUnit.DAYS), PROPERTY);

    private static final Semaphore ONE_TRANSFER = new Semaphore(1, true);

    private final RpcEndpointRef driver;

    Uplink() {
        SparkEnv env = SparkEnv.get();
        driver = RpcUtils.makeDriverRef(TaskContext.get().getLocalProperty(PROPERTY), env.conf(), env.rpcEnv());
    }

    void tell(Message message) {
        driver.send(Wire.write(message));
    }

    byte[] ask(Message message) {
        ClassTag<byte[]> bytes = ClassTag.apply(byte[].class);
        return driver.askSync(Wire.write(message), PATIENCE, bytes);
    }

    /** Asks where the message or its answer is large. The driver then buffers at most one for each executor. */
    byte[] transfer(Message message) throws InterruptedException {
        ONE_TRANSFER.acquire();
        try {
            return ask(message);
        } finally {
            ONE_TRANSFER.release();
        }
    }
}
