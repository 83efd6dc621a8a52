/** Turns results on disk into one HTML file that needs no network and no script. */
@NullMarked
package csiloop.lab.html;

import org.jspecify.annotations.NullMarked;
