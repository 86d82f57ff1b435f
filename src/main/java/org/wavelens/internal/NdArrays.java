package org.wavelens.internal;

import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Copies between flat row-major arrays and ND4J. ND4J's natives load only when this class is first used. */
public final class NdArrays {
    private NdArrays() {}

    public static INDArray of(double[] values, long... shape) {
        return Nd4j.createFromArray(values).reshape('c', shape);
    }

    /** The values in row-major order, whatever the array's type, order or strides. */
    public static double[] flatten(INDArray array) {
        return array.castTo(DataType.DOUBLE).dup('c').data().asDouble();
    }
}
