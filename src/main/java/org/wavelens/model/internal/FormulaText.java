package org.wavelens.model.internal;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Field;
import org.wavelens.model.Formula;
import org.wavelens.model.Parameter;

/**
 * A formula in a form that can be stored exactly.
 *
 * @param postfix its operations in reverse Polish order, such as "VP VS ^-1.0 *"
 * @param fields one for each word "field"
 * @param needs the names of the built-in parameters that a model must have
 */
public record FormulaText(String postfix, List<Field> fields, List<String> needs) {
    /** Lets this package reach inside formulas without making that public. */
    public interface Translator {
        FormulaText toText(Formula formula);

        Formula toFormula(FormulaText text);
    }

    private static volatile @Nullable Translator translator;

    public static void install(Translator implementation) {
        translator = implementation;
    }

    public static FormulaText of(Formula formula) {
        return translator().toText(formula);
    }

    public Formula formula() {
        return translator().toFormula(this);
    }

    private static Translator translator() {
        // Using a parameter initializes Formula, which installs the translator.
        return Objects.requireNonNull(Parameter.builtIn().isEmpty() ? null : translator);
    }
}
