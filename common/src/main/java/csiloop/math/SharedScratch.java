package csiloop.math;

import csiloop.api.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Scratch space that all the UEs of a thread use in turn. It then stays in the processor's cache, and a host with hundreds of UEs
 * holds it only once for each thread. No result may depend on what the last user left in it.
 *
 * @param <K> the shape that it is made for
 */
@Internal
public final class SharedScratch<K, V> {
    private final ThreadLocal<Map<K, V>> ofThread = ThreadLocal.withInitial(HashMap::new);
    private final Function<K, V> make;

    public SharedScratch(Function<K, V> make) {
        this.make = make;
    }

    public V of(K shape) {
        return ofThread.get().computeIfAbsent(shape, make);
    }
}
