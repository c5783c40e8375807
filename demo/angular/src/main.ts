import "measures-elements/elements/provider";
import "measures-elements/elements/grid";
import "measures-elements/elements/chart";
import { Component, provideZoneChangeDetection, type DoCheck } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { provideRouter, RouterLink, RouterOutlet, withHashLocation } from "@angular/router";
import { Motors } from "./motors";

@Component({ template: "<p>The records are generated.</p>" })
class About {}

@Component({
  selector: "app-root",
  imports: [RouterLink, RouterOutlet],
  template: `
    <nav><a routerLink="/">Motors</a> · <a routerLink="/about">About</a></nav>
    <router-outlet />
  `,
})
class App implements DoCheck {
  /** Shows each round of change detection in the browser's performance timeline. */
  ngDoCheck() {
    performance.mark("change detection");
  }
}

const routes = [
  { path: "", component: Motors },
  { path: "about", component: About },
];

bootstrapApplication(App, {
  providers: [provideZoneChangeDetection(), provideRouter(routes, withHashLocation())],
});
