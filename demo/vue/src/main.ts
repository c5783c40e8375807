import "measures-elements/elements/provider";
import "measures-elements/elements/grid";
import "measures-elements/elements/chart";
import { createApp, h } from "vue";
import { createRouter, createWebHashHistory } from "vue-router";
import App from "./App.vue";
import Motors from "./Motors.vue";

const routes = [
  { path: "/", component: Motors },
  { path: "/about", component: { render: () => h("p", "The records are generated.") } },
];

createApp(App)
  .use(createRouter({ history: createWebHashHistory(), routes }))
  .mount("#app");
