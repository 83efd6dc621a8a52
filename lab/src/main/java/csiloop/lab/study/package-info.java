/** Reruns of the papers' experiments, each compared with the paper and with an independent model. */
@NullMarked
package csiloop.lab.study;

import org.jspecify.annotations.NullMarked;
