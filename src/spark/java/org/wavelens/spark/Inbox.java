package org.wavelens.spark;

import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.spark.rpc.RpcCallContext;
import org.apache.spark.rpc.RpcEndpoint;
import org.apache.spark.rpc.RpcEndpointRef;
import org.apache.spark.rpc.RpcEnv;
import org.jspecify.annotations.Nullable;
import scala.PartialFunction;
import scala.runtime.AbstractPartialFunction;
import scala.runtime.BoxedUnit;

/** The driver's end of every {@link Uplink} of one evaluation. It only queues, so Spark's own threads never wait. */
final class Inbox implements RpcEndpoint, AutoCloseable {
    /** A serialized {@link Message}, and who waits for its answer. */
    record Letter(byte[] bytes, @Nullable RpcCallContext sender) {
        void answer(Object value) {
            if (sender != null) {
                sender.reply(Wire.write(value));
            }
        }

        void refuse() {
            if (sender != null) {
                sender.sendFailure(new CancellationException("The evaluation has ended"));
            }
        }
    }

    final String name = "wavelens-" + UUID.randomUUID();
    private final RpcEnv env;
    private final BlockingQueue<Letter> letters = new LinkedBlockingQueue<>();
    private final RpcEndpointRef registered;
    private @Nullable Letter taken;
    private boolean closed;

    Inbox(RpcEnv env) {
        this.env = env;
        this.registered = env.setupEndpoint(name, this);
    }

    /** Hands the next letter, if one comes in time, to a reader that returns the answer. */
    void serve(long milliseconds, Function<Message, Object> reader) throws InterruptedException {
        Letter letter = letters.poll(milliseconds, TimeUnit.MILLISECONDS);
        if (letter != null) {
            // If the reader throws, the sender waits until this is closed.
            taken = letter;
            letter.answer(reader.apply((Message) Wire.read(letter.bytes())));
            taken = null;
        }
    }

    @Override
    public RpcEnv rpcEnv() {
        return env;
    }

    @Override
    public PartialFunction<Object, BoxedUnit> receive() {
        return queueFrom(null);
    }

    @Override
    public PartialFunction<Object, BoxedUnit> receiveAndReply(RpcCallContext sender) {
        return queueFrom(sender);
    }

    private PartialFunction<Object, BoxedUnit> queueFrom(@Nullable RpcCallContext sender) {
        return new AbstractPartialFunction<>() {
            @Override
            public boolean isDefinedAt(Object message) {
                return message instanceof byte[];
            }

            @Override
            public BoxedUnit apply(Object message) {
                queue(new Letter((byte[]) message, sender));
                return BoxedUnit.UNIT;
            }
        };
    }

    private synchronized void queue(Letter letter) {
        if (closed) {
            letter.refuse();
        } else {
            letters.add(letter);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (taken != null) {
            taken.refuse();
        }
        letters.forEach(Letter::refuse);
        letters.clear();
        env.stop(registered);
    }
}
