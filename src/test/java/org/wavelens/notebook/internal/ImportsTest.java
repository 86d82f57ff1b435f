package org.wavelens.notebook.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImportsTest {
    private static final List<String> PACKAGES = Stream.concat(Stream.of("java.lang.*"), Imports.NAMES.stream())
            .filter(name -> name.endsWith(".*") && !name.startsWith("static "))
            .map(name -> name.replace(".*", ""))
            .toList();

    @Test
    void everyPublicTypeIsImportedUnderAnUnambiguousName() {
        List<JavaClass> types = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.wavelens").stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.getPackageName().matches(".*\\.(internal|spark)\\b.*"))
                        .toList();
        assertThat(types)
                .isNotEmpty()
                .allSatisfy(type -> assertThat(packagesWith(type.getSimpleName()))
                        .as("imported packages that have a %s", type.getSimpleName())
                        .containsExactly(type.getPackageName()));
    }

    private static Stream<String> packagesWith(String simpleName) {
        return PACKAGES.stream().filter(name -> isPublic(name + "." + simpleName));
    }

    private static boolean isPublic(String className) {
        try {
            return Modifier.isPublic(Class.forName(className, false, ImportsTest.class.getClassLoader())
                    .getModifiers());
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
