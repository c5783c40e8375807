<template>
  <nav><RouterLink to="/">Motors</RouterLink> · <RouterLink to="/about">About</RouterLink></nav>
  <RouterView />
</template>
