/**
 * src/ui/chart draws a chart once, on linear scales at its edges, and destroys it. It handles input, size and
 * tick labels itself, and uses no animation, plugin or curve.
 *
 * @type {import("../trim.js").Cuts}
 */
export const chartCuts = {
  library: "chart.js",
  version: "4.6.3",
  adapterSays: [
    "platform: BasicPlatform",
    "responsive: false",
    "animation: false",
    "events: []",
    "plugins: false",
    'type: "linear"',
    "callback: ",
    'position: runsAcross ? "bottom" : isRight ? "right" : "left"',
  ],
  adapterLacks: `tension cubicInterpolationMode segment spanGaps major sampleSize mirror crossAlign align
    showLabelBackdrop textStrokeWidth minBarLength skipNull hidden update
    beforeUpdate afterUpdate beforeSetDimensions afterSetDimensions beforeFit afterFit beforeTickToLabelConversion
    afterTickToLabelConversion beforeCalculateLabelRotation afterCalculateLabelRotation`,

  removed: {
    Chart: `unregister registry stop resize _resize _resetElements reset _deactivateHidden _replayActive
      _deactivateDatasetElements _checkEventBindings _updateHiddenIndices _getUniformDataChanges isPointInArea
      getElementsAtEventForMode getVisibleDatasetCount setDatasetVisibility toggleDataVisibility _updateVisibility
      hide show toBase64Image bindEvents bindUserEvents bindResponsiveEvents updateHoverStyle getActiveElements
      setActiveElements isPluginEnabled _updateHoverStyles _activeFilter _filterActive _eventHandler _handleEvent
      _getActiveElements`,
    Config: "_derivedOptions plugins datasetAnimationScopeKeys pluginScopeKeys",
    Registry: `remove addControllers addElements addPlugins addScales getPlugin removeControllers removeElements
      removePlugins removeScales`,
    TypedRegistry: "unregister",
    BasePlatform: "addEventListener removeEventListener getMaximumSize isAttached",
    DatasetController: `updateIndex reset parsePrimitiveData parseArrayData parseObjectData getDataElement
      getLabelAndValue _isDataVisible getStyle _setStyle _clearHoverStyle removeHoverStyle setHoverStyle
      _removeDatasetHoverStyle _setDatasetHoverStyle _resetElements _removeElements _sync _onDataPush _onDataPop
      _onDataShift _onDataSplice _onDataUnshift`,
    BarController: "parsePrimitiveData parseArrayData getLabelAndValue _isDataVisible",
    Element: "tooltipPosition hasValue",
    LineElement: "first last interpolate pathSegment",
    PointElement: "inRange inXRange inYRange getCenterPoint getRange",
    BarElement: "inRange inXRange inYRange getCenterPoint _getAreaCenter getRange",
    Scale: `getTicks getLabels getLabelForValue isFullSize draw beforeUpdate afterUpdate beforeSetDimensions
      afterSetDimensions beforeFit afterFit afterAutoSkip beforeTickToLabelConversion afterTickToLabelConversion
      beforeCalculateLabelRotation afterCalculateLabelRotation`,
    LinearScaleBase: "getLabelForValue",
  },

  bodies: {
    // No events, resizing or plugins.
    "Chart._initialize": "retinaScale(this, this.options.devicePixelRatio); this.attached = true;",

    "Chart.unbindEvents": "",
    "Chart.notifyPlugins": "",
    invalidatePlugins: "",
    getHoverColor: "return value;",
    // No animation.
    "Chart.render": "this.draw();",
    "DatasetController._resolveAnimations": "return { update: Object.assign };",
    applyAnimationsDefaults: "",
    // One update, of arrays that do not change.
    "Chart._removeUnreferencedMetasets": "",
    "DatasetController._dataCheck": "this._data = this.getDataset().data;",
    "DatasetController._resyncElements": `const count = this._data.length;
      if (count) this._insertElements(0, count, false);`,
    "DatasetController._destroy": "",
    // Straight lines of one style.
    "LineElement.updateControlPoints": "",
    getLineMethod: "return options.stepped ? _steppedLineTo : lineTo;",
    splitByStyles: "return segments;",
    draw: "strokePathWithCache(ctx, line, start, count);",
    // Plain labels, and no major ticks.
    decorateText: "",
    drawBackdrop: "",
    calculateSpacing: "return Math.max(ticks.length / ticksLimit, 1);",
    // Every scale has a position.
    axisFromType: "",
    findParsed: "",
    retrieveAxisFromDatasets: "",
    // Only the library itself names scopes of its defaults.
    assertPath: "",
    // A canvas is given, and is ours alone.
    getCanvas: "return item;",
    // Each class is registered by itself.
    "Registry._each": "for (const item of args) this._getRegistryForType(item)[method](item);",
    // Nothing is hidden, and the axes have no background.
    "Chart.isDatasetVisible": "return true;",
    "Scale._isVisible": "return true;",
    "Scale.drawBackground": "",
    garbageCollect: "",
  },

  texts: {
    "static defaults = TimeScale.defaults;": "",
    "config.platform || _detectPlatform(initialCanvas)": "config.platform",
    "this._plugins = new PluginService();": "",
    "this._plugins.invalidate();": "",
    "this._checkEventBindings();": "",
    "this._updateHiddenIndices();": "",
    "this._deactivateHidden();": "",
    "this._replayActive();": "",
    "this.stop();": "",
    "animator.remove(this);": "",
    "animator.listen(this, 'complete', onAnimationsComplete);": "",
    "animator.listen(this, 'progress', onAnimationProgress);": "",
    "this._doResize = debounce((mode)=>this.update(mode), options.resizeDelay || 0);": "",
    "this._doResize.cancel();": "",
    "this.options.fill && !this.chart.isPluginEnabled('filler')": "false",
    "supportsEventListenerOptions = function() {":
      "supportsEventListenerOptions = /* #__PURE__ */ function() {",
    "callback: Ticks.formatters.numeric": "",
    "callback: Ticks.formatters.values,": "",
    "tickOpts.major.enabled ? getMajorIndices(ticks) : []": "[]",
    "const numMajorIndices = majorIndices.length;\n    const newTicks":
      "const numMajorIndices = 0;\n    const newTicks",
    "numMajorIndices > ticksLimit": "false",
    "this.draw !== Scale.prototype.draw": "false",
    "!this._isVisible() || false": "false",
    "optsAtIndex.showLabelBackdrop": "false",
    "opts.strokeWidth > 0 && opts.strokeColor !== ''": "false",
    "style && typeof style === 'object'": "false",
    "Math.abs(size) < minBarLength": "false",
    "isObject(position)": "false",
    "position === 'center'": "false",
    "crossAlign === 'near'": "true",
    "if (position === 'top') {": "if (false) {",
    "if (align === 'start') {": "if (false) {",
    "if (align === 'end') {": "if (false) {",
    "textAlign === 'inner'": "false",
    "edge === 'middle' && stack": "false",
    "if (spanGaps) {": "if (false) {",
    "if (mirror)": "if (false)",
    "this.beforeUpdate();": "",
    "this.afterUpdate();": "",
    "this.beforeSetDimensions();": "",
    "this.afterSetDimensions();": "",
    "this.beforeFit();": "",
    "this.afterFit();": "",
    "this.afterAutoSkip();": "",
    "this.beforeTickToLabelConversion();": "",
    "this.afterTickToLabelConversion();": "",
    "this.beforeCalculateLabelRotation();": "",
    "this.afterCalculateLabelRotation();": "",
  },
};
