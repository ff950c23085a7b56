import { render } from "preact";

render(<h1>Quorate explorer</h1>, document.body);
