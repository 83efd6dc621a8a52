package csiloop.math;

import java.lang.module.ModuleFinder;

/**
 * The JDK's incubating vector module. A JVM that is started with it prints a warning that no option turns off, so it is loaded
 * later, in the way that the JDK loads the modules of its own agents. That needs {@link #OPTION}, or the same in a jar's manifest.
 */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final String LOADER_PACKAGE = "jdk.internal.module";

    /** The option of a JVM that is to use the vector kernels. */
    public static final String OPTION = "--add-exports=java.base/" + LOADER_PACKAGE + "=ALL-UNNAMED";

    private VectorModule() {}

    /** Returns whether its classes can now be used. */
    static boolean load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return true;
        }
        if (!Object.class.getModule().isExported(LOADER_PACKAGE, VectorModule.class.getModule())
                || ModuleFinder.ofSystem().find(NAME).isEmpty()) {
            return false;
        }
        try {
            Class.forName(LOADER_PACKAGE + ".Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException e) {
            // A later JDK may lack the method. The scalar kernels give the same results, and the summary names them.
            return false;
        }
    }
}
