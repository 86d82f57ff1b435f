package org.wavelens.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.function.Consumer;
import org.wavelens.wave.internal.Job;

/** Values travel as bytes, because Spark's messaging cannot see the classes of jars that were sent to an executor. */
final class Wire {
    /** Where JShell, and so a notebook or a script, puts the classes of its snippets. */
    private static final String CELL_PACKAGE = "REPL";

    private Wire() {}

    static byte[] write(Object value) {
        try {
            return write(value, type -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Also notes the classes that the job is made of, and refuses one that cannot work elsewhere. */
    static byte[] writeJob(Job job, Set<Class<?>> classes) {
        try {
            return write(job, type -> {
                refuseCells(type);
                classes.add(type);
            });
        } catch (NotSerializableException e) {
            throw new UnsupportedOperationException("A misfit or weight function holds a " + e.getMessage()
                    + ", which cannot be sent to Spark; let it capture only numbers, arrays and Serializable values");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A cell's variables are static fields. Even with its classes, an executor would read them all as zero. */
    private static void refuseCells(Class<?> type) {
        if (type.getPackageName().equals(CELL_PACKAGE)) {
            throw new UnsupportedOperationException("A misfit or weight function that is defined in a notebook cell or"
                    + " a script cannot run on Spark, because executors have neither the cell's code nor its"
                    + " variables. Compile it into a jar and list that in WAVELENS_CLASSPATH, use the built-in Misfit"
                    + " and Weights, or leave out on(cluster)");
        }
    }

    private static byte[] write(Object value, Consumer<Class<?>> seen) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            @Override
            protected void annotateClass(Class<?> type) {
                seen.accept(type);
            }
        }) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                try {
                    return super.resolveClass(type);
                } catch (ClassNotFoundException notBesideTheLibrary) {
                    return Class.forName(
                            type.getName(), false, Thread.currentThread().getContextClassLoader());
                }
            }
        }) {
            return in.readObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(
                    "The class " + e.getMessage() + " is missing; list its jar in WAVELENS_CLASSPATH or spark.jars", e);
        }
    }
}
