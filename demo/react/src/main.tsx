import "measures-elements/elements/provider";
import "measures-elements/elements/grid";
import "measures-elements/elements/chart";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { HashRouter, Link, Route, Routes } from "react-router";
import { Motors } from "./Motors";

createRoot(document.getElementById("app")!).render(
  <StrictMode>
    <HashRouter>
      <nav>
        <Link to="/">Motors</Link> · <Link to="/about">About</Link>
      </nav>
      <Routes>
        <Route path="/" element={<Motors />} />
        <Route path="/about" element={<p>The records are generated.</p>} />
      </Routes>
    </HashRouter>
  </StrictMode>,
);
