/** What a key reports while an input method has it. */
const INPUT_METHOD_CODE = 229;

/** A key as the user means it, whatever the keyboard's layout. */
export interface KeyPress {
  /** As `KeyboardEvent.key`, but with `ctrl` a letter is the small Latin one of the shortcut. */
  key: string;
  /** Ctrl or Command. */
  ctrl: boolean;
  alt: boolean;
  shift: boolean;
}

/** Safari sends the key that ends a composition after that end, when only its code tells. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === INPUT_METHOD_CODE;
}

/** Windows reports AltGr as Ctrl and Alt, and lets those two stand in for it. */
function isTypedWithAltGr(event: KeyboardEvent): boolean {
  if (!/^(\S|Dead)$/u.test(event.key)) return false;
  return (
    event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey && !/^[a-z\d]$/i.test(event.key))
  );
}

/** A Latin layout has its shortcuts where its letters are. Any other has them where QWERTY does. */
function shortcutKey({ key, code }: KeyboardEvent): string {
  if (/^\p{Script=Latin}$/u.test(key)) return key.toLowerCase();
  const isOtherScript = /^[\u0080-\uffff]/.test(key);
  return isOtherScript && /^Key[A-Z]$/.test(code) ? code.slice(-1).toLowerCase() : key;
}

/** For every handler that looks at a character, at Ctrl or at Alt. */
export function keyPress(event: KeyboardEvent): KeyPress {
  const isTyped = isTypedWithAltGr(event);
  const ctrl = !isTyped && (event.ctrlKey || event.metaKey);
  return {
    key: ctrl ? shortcutKey(event) : event.key,
    ctrl,
    alt: !isTyped && event.altKey,
    shift: event.shiftKey,
  };
}

const TEXT_FIELD =
  "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=button], [type=file])";

/** The field in which an event types, if it does. */
export function typingField(event: Event): EventTarget | undefined {
  const target = event.composedPath()[0] as Partial<HTMLElement>;
  return target.isContentEditable || target.matches?.(TEXT_FIELD) ? (target as HTMLElement) : undefined;
}
