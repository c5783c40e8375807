// The entry of measures-worker.js. Where measures.js runs that script on the page thread, `self` is a message port.
import { serve } from "./serve.js";

serve(self as unknown as Parameters<typeof serve>[0]);
