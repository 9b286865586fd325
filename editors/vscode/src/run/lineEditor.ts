// Turns keys into lines of input, as a terminal's driver does.

// Arrow and function keys, and the marks around pasted text.
// eslint-disable-next-line no-control-regex
const ESCAPE_SEQUENCE = /\x1b(\[[0-?]*[ -/]*[@-~]|O.)?/g;
const WIDE = /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]/u;

export interface Listener {
  echo(text: string): void;
  send(text: string): void;
  endInput(): void;
  interrupt(): void;
}

export class LineEditor {
  private line: string[] = [];

  constructor(private readonly listener: Listener) {}

  type(keys: string): void {
    for (const key of keys.replace(ESCAPE_SEQUENCE, "").replaceAll("\r\n", "\r")) {
      this.press(key);
    }
  }

  private press(key: string): void {
    switch (key) {
      case "\r":
      case "\n":
        this.listener.echo("\n");
        this.listener.send(`${this.line.splice(0).join("")}\n`);
        break;
      case "\x7f":
      case "\b":
        this.erase(1);
        break;
      case "\x15": // Ctrl-U
        this.erase(this.line.length);
        break;
      case "\x03": // Ctrl-C
        this.listener.echo("^C");
        this.listener.interrupt();
        break;
      case "\x04": // Ctrl-D
        this.listener.send(this.line.splice(0).join(""));
        this.listener.endInput();
        break;
      default:
        if (key >= " " || key === "\t") {
          this.line.push(key);
          this.listener.echo(key === "\t" ? " " : key);
        }
    }
  }

  private erase(count: number): void {
    for (const character of this.line.splice(-count)) {
      const columns = /\p{Mark}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
      this.listener.echo("\b \b".repeat(columns));
    }
  }
}
